"""Where the plain rates of links, modes, transfers and nodes were typed."""

from collections.abc import Mapping

import numpy as np

from ....model.rate_sheet import ANY, Source, Sources
from ...cells.words import text_of
from ...schema import KNOWN_SETTINGS
from ...sheets.headers import match_header
from ...sheets.sheet import Sheet
from ..network.links import LinkRows
from ..vocabulary import Vocabulary

_WAITING = "waiting_cost_per_teu_h"


def read_sources(sheets: Mapping[str, Sheet], rows: LinkRows, names: Vocabulary) -> Sources:
    links, modes, nodes, settings = (sheets[name] for name in ("links", "modes", "nodes", "settings"))
    own_titles, title = links.titles_by_row()
    waiting = _by_name(nodes, names.nodes.indices(nodes.texts("node")), _WAITING)
    for index, text in enumerate(settings.texts("setting")):
        if "wait" in text.lower() or "dwell" in text.lower():
            header = match_header(text, KNOWN_SETTINGS)
            if header and header.name == _WAITING and text_of(settings.cells("value")[index]):
                waiting[ANY] = _source(settings, index, "value")
    return Sources(
        titles=(links.title, sheets["departures"].title, *own_titles),
        link_title=title[rows.row] + 2,
        link_row=np.array(links.rows, np.int32)[rows.row],
        on_tariff=rows.on_tariff[rows.row],
        modes=_by_name(modes, names.modes.indices(modes.texts("mode")), "cost_per_teu_km", "base_cost_per_teu"),
        transfers=rows.transfer_sources,
        waiting=waiting,
        converted=links.reading.converted,
        exchange_rates=links.reading.exchange_rates,
    )


def _by_name(sheet: Sheet, numbers: list[int], *columns: str) -> dict[int, Source]:
    present = [column for column in columns if column in sheet.fields]
    rows = range(len(sheet) if present else 0)
    filled = (index for index in rows if any(text_of(sheet.cells(one)[index]) for one in present))
    return {numbers[index]: _source(sheet, index, *present) for index in filled if numbers[index] >= 0}


def _source(sheet: Sheet, index: int, *columns: str) -> Source:
    codes = (sheet.reading.converted.get((sheet.title, sheet.rows[index], column), "") for column in columns)
    return Source(sheet.title, sheet.rows[index], next(filter(None, codes), ""))
