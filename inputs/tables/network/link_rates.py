"""The links' own rates beside a rate sheet."""

from dataclasses import replace

import numpy as np

from ....model.arrays import Mask
from ....model.network import Network
from ....model.rate_sheet import RateSheet
from ....model.rates import PER_ORDER
from ...sheets.sheet import Sheet
from ..rates.table import LinksOwn, carries_rates, dated_rows, read_rate_sheet
from ..vocabulary import Vocabulary
from .link_terms import LinkTerms


def with_rate_sheet(
    read: LinkTerms, links: Sheet, rates: Sheet, is_timed: Mask, names: Vocabulary, places: Network
) -> tuple[LinkTerms, RateSheet | None]:
    """Where the links table has rates by kind or date, those of all its rows without a time go into the rate sheet. The
    rows of one link then agree."""
    terms, is_dated = read.terms, dated_rows(links, is_timed)
    per_teu = np.where(read.is_flat & is_dated, 0.0, read.typed_rate)
    sheet = read_rate_sheet(rates, LinksOwn(links, terms, per_teu, read.tariff, is_timed), names, places)
    if not carries_rates(links, is_timed):
        return read, sheet
    moved, charges = ~is_timed & (is_dated | ~read.is_flat), terms.charges
    if charges is not None:
        charges = charges.copy()
        charges[moved, :PER_ORDER] = np.nan
    terms = replace(terms, cost_per_teu=np.where(moved, read.tariff, terms.cost_per_teu), charges=charges)
    on_tariff = np.where(moved, ~np.isnan(read.tariff), read.on_tariff)
    return read._replace(terms=terms, on_tariff=on_tariff, typed_rate=np.where(moved, np.nan, read.typed_rate)), sheet
