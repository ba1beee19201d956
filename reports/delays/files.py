"""The page and the workbook of `delays`. There is no study behind them, so they are laid out here."""

from collections.abc import Sequence

import numpy as np

from ...model.delays.fit import Fit
from ...model.study import Settings
from ..kit.contents import Drawing, Note, Section
from ..kit.excel.workbook import assumption_sheets, workbook
from ..kit.figures.style import Figure, axis, figure, line
from ..kit.page import render
from ..kit.palette import BLUE, INK
from . import words

_MOST_CHARTS = 24
_POINTS = 200


def fit_figure(fit: Fit) -> Figure:
    hours = np.linspace(0, 1.05 * fit.delays_h[-1], _POINTS)
    steps = np.unique(np.concatenate([hours[[0, -1]], fit.delays_h if fit.trips <= 5 * _POINTS else hours]))
    seen = np.round(100 * fit.seen_later_than(steps), 2).tolist()
    fitted = np.round(100 * fit.later_than(hours), 2).tolist()
    traces = [
        line(steps.round(3).tolist(), seen, INK, "the trips", "hv", 1.5),
        line(hours.round(3).tolist(), fitted, BLUE, "the two figures"),
    ]
    return figure(traces, axis("Delay (h)"), axis("Trips that were later (%)", rangemode="tozero"), 280)


def charted(fits: Sequence[Fit]) -> list[Fit]:
    """The modes, and the services with most trips."""
    late = [fit for fit in fits if fit.delay_h]
    chosen = sorted(late, key=lambda fit: (bool(fit.service), -fit.trips))[:_MOST_CHARTS]
    return [fit for fit in late if fit in chosen]


def delays_page(fits: Sequence[Fit], grace_h: float, warnings: Sequence[str]) -> bytes:
    drawings = {
        fit: Drawing(f"fit-{at}", "The trips against the fit", fit_figure(fit)) for at, fit in enumerate(charted(fits))
    }
    verdict, *others = map(words.summary, words.modes_in(fits)[:_MOST_CHARTS])
    sections = [
        Section("to-paste", "The figures for the study", [words.fits_table(fits), Note(words.PASTING)]),
        *(Section(one.name, words.name_of(fit), [words.summary(fit), one]) for fit, one in drawings.items()),
    ]
    return render(
        "report.html",
        Settings(),
        {},
        title=words.TITLE,
        facts=[("Trips", f"{sum(fit.trips for fit in words.modes_in(fits)):,}")],
        verdict=verdict,
        sentences=others,
        warnings=warnings,
        grave=(),
        assumption=(),
        headline=(),
        sections=sections,
        method=list(words.method(grace_h).items()),
        figures={one.name: one.figure for one in drawings.values()},
        frame=None,
    )


def delays_workbook(fits: Sequence[Fit], grace_h: float, warnings: Sequence[str]) -> bytes:
    notes = [("Use", words.PASTING), *words.method(grace_h).items(), *(("Warning", text) for text in warnings)]
    tables = {"Figures": words.fits_table(fits), "As changes": words.changes_table(fits)}
    return workbook(words.TITLE, Settings(), {**tables, **assumption_sheets(notes)})
