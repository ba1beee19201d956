"""What the jobs do about their output, before the solving and after it."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from .model.errors import FreightfrontWarning, InputError
from .model.fuzzy import Measure
from .model.order import Order
from .model.shipment import Shipment
from .model.study import Study
from .planning.causes import NoAnswerError
from .reports.kit.files import check_targets, write_all
from .reports.kit.wording.cause_words import error_for
from .results import Result
from .studies import PathLike

AnyResult = TypeVar("AnyResult", bound=Result)


def announced(result: AnyResult) -> AnyResult:
    """A program that never looks at `complete` must still hear of a partial answer."""
    for text in result.cautions:
        warnings.warn(text, FreightfrontWarning, stacklevel=3)
    return result


def prepare_output(
    study: Study, out: PathLike | None, files: Iterable[str], templates: PathLike | None
) -> dict[str, str]:
    """Fails before the solving rather than after it. Returns the user's templates."""
    if out is not None:
        check_targets([Path(out, name) for name in files], study.files)
    if templates is None:
        return {}
    from .reports.kit.page import read_overrides

    return read_overrides(Path(templates))


def model_target(given: PathLike, study: Study) -> Path:
    path = Path(given)
    if path.suffix.lower() not in (".lp", ".mps"):
        raise InputError(f"write model: {path} must end in .lp or .mps")
    check_targets([path], study.files)
    return path


@contextmanager
def worded(study: Study) -> Iterator[None]:
    """Turns a job's cause for having no answer into the public error that says so."""
    try:
        yield
    except NoAnswerError as error:
        public = error_for(error.cause, study.settings.currency)
        public.warnings = study.warnings
        raise public from None


def write_route_model(
    given: PathLike,
    study: Study,
    order: Order,
    measure: Measure,
    level: float,
    price: float = 0,
    cap_kg: float | None = None,
) -> None:
    from .optimize.milp.model_file import model_text

    path, shipment = model_target(given, study), Shipment(study.network, order, measure)
    text = model_text(shipment, level, price, cap_kg, mps=path.suffix.lower() == ".mps")
    write_all({path: text.encode()}, study.files)
