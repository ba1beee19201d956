"""`delays` and its result."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..inputs.arrivals import read_arrivals
from ..inputs.cells.words import text_of
from ..inputs.loading import reading_with
from ..keywords import Amount, amount
from ..model.delays.fit import Fit, fits_of
from ..model.errors import fault_lines
from ..outputs import announced
from ..reports.delays import words
from ..reports.kit import terminal
from ..reports.kit.documents.faults import FORMAT_VERSION
from ..reports.kit.documents.parts import Document, dumps
from ..results import Result, as_plotly, save_files
from ..studies import PathLike


class DelaysResult(Result):
    _main = "delays"
    FILES = ("delays.html", "delays.xlsx", "result.json")

    def __init__(self, fits: Sequence[Fit], grace_h: float, doubts: Sequence[str], read: Sequence[Path]) -> None:
        self._fits, self._grace_h, self._read = fits, grace_h, read
        self.complete, self.own_warnings, self.loading_warnings = True, (*doubts, *words.doubts(fits)), ()

    def to_dict(self) -> Document:
        rows = [
            {
                "mode": fit.mode,
                "service": fit.service or None,
                "on_time": fit.on_time,
                "delay_h": fit.delay_h,
                "trips": fit.trips,
                "late_trips": len(fit.delays_h),
                "widest_gap": fit.widest_gap,
            }
            for fit in self._fits
        ]
        return {
            "format_version": FORMAT_VERSION,
            "grace_h": self._grace_h,
            "delays": rows,
            "warnings": [*self.warnings],
        }

    def blocks(self) -> terminal.Blocks:
        return [*map(words.summary, words.modes_in(self._fits)), words.fits_table(self._fits), words.PASTING]

    def figures(self) -> dict[str, Any]:
        """Plotly figures of the fit, by mode and service."""
        from ..reports.delays.files import charted, fit_figure

        return as_plotly({words.name_of(fit): fit_figure(fit) for fit in charted(self._fits)})

    def save(self, out: str | os.PathLike[str]) -> list[Path]:
        """Writes delays.html, delays.xlsx and result.json into a folder: all of them, or none."""
        from ..reports.delays.files import delays_page, delays_workbook

        files = [make(self._fits, self._grace_h, self.warnings) for make in (delays_page, delays_workbook)]
        return save_files(out, dict(zip(self.FILES, [*files, dumps(self.to_dict()).encode()], strict=True)), self._read)


def delays(
    table: Any,
    *,
    out: PathLike | None = None,
    mode: str | None = None,
    grace: Amount = None,
    date_order: str | None = None,
    encoding: str | None = None,
) -> DelaysResult:
    """`on_time` and `delay_h` by mode and service, from a file or DataFrame of planned and actual arrivals.

    `mode` is for rows that name none. A trip that is no more than `grace` hours late counts as on time.
    """
    reading, grace_h = reading_with(None, date_order, encoding), amount("grace", grace, "h") or 0.0
    fits = fits_of(read_arrivals(table, text_of(mode or ""), reading), grace_h)
    read = [Path(table).resolve()] if isinstance(table, str | os.PathLike) else []
    result = DelaysResult(fits, grace_h, fault_lines(reading.warnings, 50), read)
    if out is not None:
        result.save(out)
    return announced(result)
