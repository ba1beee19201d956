"""What a rate sheet and `accepts` mean for a network's terms."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....model.arrays import Floats, Ints, Mask
from ....model.network import Network, Terms
from ....model.rate_sheet import ANY, BASE_RATE, RATE_COLUMNS, RateSheet, fitting
from ....model.time.splitting import local_days, split_at
from ...cells.boxes import accepted_kinds
from ...cells.words import text_of
from ...sheets.sheet import Sheet
from .entries import FIRST_DAY, LAST_DAY, each_once

BY_SHEET = np.inf
"""Stands for a rate per TEU until the timetable has been read, so that its departures are known to have a price."""


def read_accepts(sheet: Sheet) -> Floats | None:
    """As `Terms.accepts`."""
    if "accepts" not in sheet.fields:
        return None
    listed, which = each_once(
        sheet, "accepts", np.arange(len(sheet), dtype=np.int32), lambda cell: accepted_kinds(text_of(cell))
    )
    of_lists = [sum(1 << kind.number for kind in kinds) if kinds else np.nan for kinds in listed]
    bits = np.array(of_lists, np.float64)[which]
    return None if np.isnan(bits).all() else bits


def left_to_sheet(sheet: RateSheet, terms: Terms, on_tariff: Mask, is_flat: Mask) -> tuple[Terms, Mask]:
    """Also gives the links that some base row prices. Neither the tariff stands in for a named lane, nor is a charge
    per order the whole price."""
    base = sheet.take(np.flatnonzero(sheet.charge == BASE_RATE))
    link, entry = base.fitting(terms.tail, terms.head, terms.mode, terms.service)
    for_all, is_dated = base.customer == ANY, (base.first_day > FIRST_DAY) | (base.last_day < LAST_DAY)
    names_it = for_all & (base.tail != ANY) & (base.head != ANY) & (is_dated | ~base.is_links_own)
    priced, priced_for_all, named = (
        np.bincount(link[rows[entry]], minlength=len(terms)) > 0
        for rows in (np.ones(len(base), np.bool_), for_all, names_it)
    )
    barred = (priced & np.isnan(terms.cost_per_teu)) | (named & on_tariff) | (priced_for_all & is_flat)
    return replace(terms, cost_per_teu=np.where(barred, BY_SHEET, terms.cost_per_teu)), priced


def with_departures_own(network: Network, sheets: Sequence[Sheet], typed: Sequence[tuple[Sheet, int]]) -> Network:
    """`typed` has the sheet and place of the timetable's first rows, and `sheets` are the links and the departures."""
    terms, first = network.terms, len(network.links)
    typed_in, own_accepts = np.zeros(len(terms), np.int32), np.full(len(terms), np.nan)
    for title, sheet in enumerate(sheets):
        at = np.array([row for row, (source, _) in enumerate(typed) if source is sheet], np.int32)
        if not len(at):
            continue
        place = np.array([typed[row][1] for row in at.tolist()], np.int32)
        filled = filled_rates(sheet)[place]
        typed_in[first + at] = np.where(filled, np.array(sheet.rows)[place] << 6 | title << 5 | filled, 0)
        if title and (accepts := read_accepts(sheet)) is not None:
            own_accepts[first + at] = accepts[place]
    if typed_in.any():
        own_rates = None if network.rate_sheet is None else (typed_in & 31).astype(np.float64)
        terms = replace(terms, typed_in=typed_in, own_rates=own_rates)
    if not np.isnan(own_accepts).all():
        usual = np.nan if terms.accepts is None else terms.accepts
        terms = replace(terms, accepts=np.where(np.isnan(own_accepts), usual, own_accepts))
    if network.rate_sheet is not None:
        terms = replace(terms, cost_per_teu=np.where(terms.cost_per_teu == BY_SHEET, np.nan, terms.cost_per_teu))
    return network if terms is network.terms else replace(network, terms=terms)


def filled_rates(sheet: Sheet) -> Ints:
    """By row: a bit for each of the `RATE_COLUMNS` that it fills in."""
    bits, every = np.zeros(len(sheet), np.int32), np.ones(len(sheet), np.bool_)
    for at, name in enumerate(RATE_COLUMNS):
        if name in sheet.fields:
            bits[~sheet.blank(name, every)] |= 1 << at
    return bits


def in_periods_of_validity(network: Network) -> Network:
    """Cuts the timetable's rows so that each lies within one period of its link's rates, which `rate_day` names."""
    sheet, links, timetable = network.rate_sheet, network.links, network.timetable
    if sheet is None or not timetable:
        return network
    timed = np.unique(timetable.link)
    place, entry = sheet.fitting(links.tail[timed], links.head[timed], links.mode[timed], links.service[timed])
    days = np.append(sheet.first_day[entry], sheet.last_day[entry] + 1)
    turns = np.unique((np.tile(timed[place], 2).astype(np.int64) << 32 | days)[(days > FIRST_DAY) & (days <= LAST_DAY)])
    if not len(turns):
        return network
    link, day = (turns >> 32).astype(np.int32), (turns & (1 << 32) - 1).astype(np.int32)
    weekly = np.flatnonzero(timetable.first_day < timetable.last_day).astype(np.int32)
    row, turn = fitting([link], [timetable.link[weekly]])
    if len(row):
        network = split_at(network, weekly[row], day[turn])
    assert network.timetable
    at = turns.searchsorted(network.timetable.link.astype(np.int64) << 32 | local_days(network)[0], "right") - 1
    rate_day = np.where((at >= 0) & (link[at] == network.timetable.link), day[at], FIRST_DAY)
    return replace(network, terms=replace(network.terms, rate_day=np.append(np.full(len(links), np.nan), rate_day)))
