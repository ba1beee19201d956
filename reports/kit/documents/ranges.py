"""The object `ranges`."""

from math import inf

from ....model.factor_groups import TRANSFERS
from ....planning.ranges.summary import Ranges
from ..wording.range_words import range_sentences
from .parts import Document


def ranges_document(ranges: Ranges | None, currency: str) -> Document | None:
    if ranges is None:
        return None
    return {
        "draws": ranges.draws,
        "exact": not ranges.inexact_orders,
        "target_price": ranges.target_price and [None if one == inf else one for one in ranges.target_price],
        "target_reached_share": ranges.target_reached_share,
        "cut_share": list(ranges.cut_share),
        "emissions_kg": list(ranges.emissions_kg),
        "matters_most": "transfers" if ranges.matters_most == TRANSFERS else ranges.matters_most,
        "sentences": range_sentences(ranges, currency),
    }
