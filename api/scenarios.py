"""The keyword `scenario`: a name from the study's table, or a DataFrame of rows."""

import warnings
from typing import Any

from .inputs.cells.words import Names, name_key, one_of, quoted, text_of
from .inputs.loading import scenarios_in_frame
from .model.errors import FreightfrontWarning, InputError, fault_lines
from .model.scenarios.changing import in_scenario
from .model.scenarios.scenario import BASE, ChangeError, Scenario
from .model.study import Study


def scenarios_from(study: Study, given: Any) -> tuple[Scenario, ...]:
    """From a DataFrame, a name, a list of names, or names with commas between them. The base is not among them."""
    if hasattr(given, "columns"):
        scenarios, doubts = scenarios_in_frame(study, given)
        for line in fault_lines(doubts, most=20):
            warnings.warn(line, FreightfrontWarning, stacklevel=4)
        return scenarios
    known = Names(study.scenario_names)
    if isinstance(given, list | tuple):
        names = list(map(text_of, given))
    else:
        names = [text_of(given)] if known.index(text_of(given)) >= 0 else list(map(text_of, text_of(given).split(",")))
    for name in names:
        if known.index(name) < 0 and name_key(name) != BASE:
            hint = one_of(name, study.scenario_names) if study.scenarios else "the study has no scenarios table"
            raise InputError(f"scenario: there is no {quoted(name)}; {hint}")
    return tuple(study.scenarios[at] for at in dict.fromkeys(known.indices(names)) if at >= 0)


def one_scenario(study: Study, given: Any) -> Scenario | None:
    """None for the base."""
    scenarios = () if given is None else scenarios_from(study, given)
    if len(scenarios) > 1:
        raise InputError(f"scenario: give one, not {len(scenarios)}; `compare` takes several")
    return scenarios[0] if scenarios else None


def changed(study: Study, scenario: Scenario, general_price: float | None = None) -> Study:
    """Each scenario was tried when it was read, but a flag can give it another price to start from."""
    try:
        return in_scenario(study, scenario, general_price)
    except ChangeError as error:
        raise InputError(f"scenario {quoted(scenario.name)}: its change {error.place + 1} {error}") from None
