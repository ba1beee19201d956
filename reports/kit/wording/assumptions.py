"""What a reader must know before trusting a figure. It stands on the first screen of every report."""

from collections.abc import Iterable

from ....model.errors import fault_lines
from ....model.route import Route
from ....model.study import Study
from .phrases import counted
from .scenario_words import scenario_sentences
from .time_words import ON_DEMAND

LOW_CHANCE = 0.8


def assumptions(study: Study, routes: Iterable[Route]) -> list[str]:
    said = scenario_sentences(study)
    if not study.network.timetable:
        said.append(ON_DEMAND)
    if any(route.has_estimated_distance for route in routes):
        said.append("Some distances are estimated from coordinates, and so are the figures that depend on them.")
    if study.has_factors_per_tonne:
        said.append(
            f"CO2 factors per tonne of cargo are converted at {study.settings.tonnes_per_teu:g} tonnes per TEU."
        )
    return said


def study_warnings(study: Study) -> list[str]:
    """For management's workbook: any of them can change an answer."""
    return fault_lines(study.warnings, most=500)


def study_warnings_pointer(study: Study, sheet: str) -> list[str]:
    lines = study_warnings(study)
    if not lines:
        return []
    rest = f" The sheet '{sheet}' lists them all." if len(lines) > 1 else ""
    return [
        f"The study was read with {counted(len(lines), 'warning')} that may change these figures. "
        f"{lines[0].rstrip('.')}.{rest}"
    ]
