"""Native Excel charts over tables on the sheets. Each carries a copy of its values, for previewers."""

from collections.abc import Sequence
from math import floor, isfinite, log10
from typing import Any

from openpyxl.chart import BarChart, ScatterChart
from openpyxl.chart.data_source import AxDataSource, NumData, NumDataSource, NumRef, StrData, StrRef, StrVal
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series, SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties, RegularTextRun
from openpyxl.xml.functions import Element, SubElement

from ..contents import Bars, Lines
from ..text import printable, shortened
from .writer import Block, Report


def native(chart: Lines | Bars, report: Report) -> Any:
    """Its tables must stand in the workbook already."""
    return _scatter(chart, report) if isinstance(chart, Lines) else _stacked_bars(chart, report.blocks[chart.table])


def _scatter(lines: Lines, report: Report) -> Any:
    plots = lines.plots
    chart: Any = ScatterChart(scatterStyle="lineMarker")
    for number, plot in enumerate(plots):
        series: Any = XYSeries(idx=number, order=number, tx=SeriesLabel(v=_label(plot.name)), smooth=False)
        block = report.blocks[plot.table]
        series.xVal, series.yVal = AxDataSource(numRef=_numbers(block, plot.x)), NumDataSource(_numbers(block, plot.y))
        colour = plot.colour[1:]
        if plot.marker_size:
            series.spPr = GraphicalProperties(ln=LineProperties(noFill=True))
            look = GraphicalProperties(solidFill=colour, ln=LineProperties(solidFill=colour))
            series.marker = Marker("circle", plot.marker_size, look)
        else:
            series.spPr = GraphicalProperties(ln=LineProperties(solidFill=colour, w=24000))
            series.marker = Marker("none")
        if plot.named:
            hidden = dict.fromkeys(("showVal", "showCatName", "showLegendKey", "showPercent", "showBubbleSize"), False)
            series.dLbls = DataLabelList((), dLblPos="t", showSerName=True, **hidden)
        chart.series.append(series)
    _dress(chart, lines.title, *lines.axis_titles, legend=len(plots) > 1 and not plots[-1].named)
    chart.x_axis.axPos = "b"
    for axis, side in ((chart.x_axis, "x"), (chart.y_axis, "y")):
        values = [value for plot in plots for value in plot.table.values(getattr(plot, side)) if value is not None]
        low, high = 0 if lines.from_zero else min(values, default=0), max(values, default=0)
        step = _round_step((high - low or high or 1) / 6)
        axis.scaling.min, axis.majorUnit = max(0, step * floor(low / step - 0.1)), step
        if step < 1:
            axis.number_format = "General"
    if lines.x_range:
        chart.x_axis.scaling.min, chart.x_axis.scaling.max = lines.x_range
    return chart


def _stacked_bars(bars: Bars, block: Block) -> Any:
    chart: Any = BarChart(barDir="bar" if bars.lying else "col", grouping="stacked", overlap=100, gapWidth=70)
    names = block.table.values(bars.names)
    labels = StrData(pt=[StrVal(at, _label(name)) for at, name in enumerate(names)], ptCount=len(names))
    for number, (header, colour) in enumerate(bars.layers):
        series: Any = Series(
            idx=number, order=number, tx=SeriesLabel(v=header), spPr=GraphicalProperties(solidFill=colour[1:])
        )
        series.cat = AxDataSource(strRef=StrRef(block.cells(bars.names), labels))
        series.invertIfNegative = False
        series.val = NumDataSource(_numbers(block, header))
        chart.series.append(series)
    _dress(chart, bars.title, "", bars.amount_title, legend=True)
    if bars.lying:
        chart.x_axis.scaling.orientation, chart.y_axis.crosses = "maxMin", "max"
    chart.x_axis.majorGridlines, chart.x_axis.tickLblSkip = None, 1
    if any((value or 0) < 0 for header, _ in bars.layers for value in block.table.values(header)):
        chart.x_axis.tickLblPos, chart.y_axis.number_format = "low", "General"
    else:
        chart.y_axis.scaling.min = 0
    return chart


def _round_step(least: float) -> float:
    power = 10.0 ** floor(log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)


def _numbers(block: Block, header: str) -> NumRef:
    return NumRef(block.cells(header), _Numbers(block.table.values(header)))


class _Numbers(NumData):
    """Writes its points itself: openpyxl's objects for them would take longer than all the cells of a workbook."""

    def __init__(self, values: Sequence[float | None]) -> None:
        super().__init__()
        self._values = values

    def to_tree(self, tagname: str | None = None, *_: object, **__: object) -> Any:
        tree = Element(tagname or "numCache")
        SubElement(tree, "ptCount", val=str(len(self._values)))
        for at, value in enumerate(self._values):
            if value is not None:
                point: Any = SubElement(SubElement(tree, "pt", idx=str(at)), "v")
                point.text = f"{value:.16g}" if isfinite(value) else ""
        return tree


def _label(text: str) -> str:
    return printable(shortened(text, 60))


def _title(text: str, points: int, bold: bool) -> Title:
    look = CharacterProperties(sz=100 * points, b=bold)
    paragraph = Paragraph(ParagraphProperties(defRPr=look), r=[RegularTextRun(look, _label(text))])
    return Title(Text(rich=RichText(p=[paragraph])), overlay=False)


def _dress(chart: Any, title: str, x_title: str, y_title: str, legend: bool) -> None:
    chart.title, chart.width, chart.height, chart.roundedCorners = _title(title, 11, True), 13.4, 8.6, False
    chart.varyColors = chart.visible_cells_only = False
    chart.graphical_properties = GraphicalProperties(solidFill="ffffff", ln=LineProperties(solidFill="d5dbe1"))
    for axis, text in ((chart.x_axis, x_title), (chart.y_axis, y_title)):
        axis.title, axis.delete, axis.number_format = _title(text, 10, False) if text else None, False, "#,##0"
        if axis.majorGridlines:
            axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="e6eaee"))
    if legend:
        chart.legend.position, chart.legend.overlay = "b", False
    else:
        chart.legend = None
