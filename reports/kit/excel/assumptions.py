"""The method, and the doubts about the study itself, which a manager would otherwise never see."""

from collections.abc import Iterable

from ....model.study import Study
from ..wording.assumptions import study_warnings, study_warnings_pointer
from .writer import Report, Sheet

_SHEET = "Study warnings"


def write_assumptions(report: Report, study: Study, notes: Iterable[tuple[str, str]]) -> None:
    method = report.sheet("Assumptions", [20, 120])
    method.say("Method and assumptions", "title")
    method.facts(notes)
    if lines := study_warnings(study):
        sheet = report.sheet(_SHEET, [140])
        sheet.say("What was doubtful in the study", "title")
        for line in lines:
            sheet.say(line)


def point_to_study_warnings(summary: Sheet, study: Study) -> None:
    for text in study_warnings_pointer(study, _SHEET):
        summary.say(text, "warning")
