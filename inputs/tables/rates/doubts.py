"""What `check` says of a rate sheet: rows that fit no link, ties, amounts on request and rates that run out."""

from collections.abc import Iterable, Sequence
from datetime import date

import numpy as np

from ....model.arrays import Ints, Mask
from ....model.boxes import KINDS
from ....model.errors import Bearing, Fault, LinkName
from ....model.network import Network
from ....model.order import Order
from ....model.rate_sheet import ANY, BASE_RATE, SHARE, RateSheet
from ...cells.words import quoted
from ...reading import Reading
from ...sheets.sheet import Sheet
from ..vocabulary import Vocabulary
from .doors import door_lanes
from .entries import LAST_DAY

_MOST_LANES = 20
_MOST_HINTS = 200
_DAYS = 1 << 22


def doubt_unfitted(sheet: Sheet, unfitted: Mask, named: Ints, ways: Sequence[Ints], names: Vocabulary) -> None:
    """A warning for each lane. Those that come near a link may have been meant for it, and so come first."""
    if not unfitted.any():
        return
    columns = [sheet.texts(name) for name in ("from", "to", "mode", "service")]
    lanes = dict[tuple[str, ...], list[int]]()
    for index in np.flatnonzero(unfitted).tolist():
        lanes.setdefault(tuple(column[index] for column in columns), []).append(index)
    joined, warnings = set(zip(ways[0].tolist(), ways[1].tolist(), strict=True)), []
    unknown = dict.fromkeys(text for lane in lanes for text in lane[:2] if text and names.nodes.index(text) < 0)
    meant = {text: _nearest(text, names) for text in list(unknown)[:_MOST_HINTS]}
    for lane, rows in lanes.items():
        ends = [
            meant.get(text, -1) if text in unknown else int(at)
            for text, at in zip(lane, named[:2, rows[0]], strict=False)
        ]
        worded = zip(("from", "to", "by", "of the service"), lane, strict=True)
        where = " ".join(f"{word} {quoted(text)}" for word, text in worded if text)
        message = f"fits no link, so it is not used: there is none {where}"
        if len(rows) > 1:
            message = f"this row and {len(rows) - 1:,} more fit no link, so they are not used: there is none {where}"
        bearing = None
        if (ends[0], ends[1]) in joined:
            start, end = (names.nodes.spellings[node] for node in ends)
            message += f"; is the one from {quoted(start)} to {quoted(end)} meant?"
            bearing = Bearing(frozenset([LinkName(start, end)]))
        warnings.append(Fault(message, sheet.title, sheet.rows[rows[0]], bearing=bearing))
    near, others = ([one for one in warnings if bool(one.bearing) is is_near] for is_near in (True, False))
    sheet.reading.warnings += near + others[:_MOST_LANES]
    if len(others) > _MOST_LANES:
        message = f"in all, {int(unfitted.sum()):,} rows on {len(lanes):,} lanes fit no link, and are not used"
        sheet.reading.warn(message, sheet.title)


def _nearest(text: str, names: Vocabulary) -> int:
    """A node with nearly this name, or whose name this begins with: "Rotterdam, NL"."""
    if (at := names.nodes.index(text.partition(",")[0].partition("(")[0].strip())) >= 0:
        return at
    is_code = len(text) <= 5 or any(map(str.isdigit, text))  # Codes are all much alike.
    return -1 if is_code else names.nodes.nearest(text)


def refuse_ties(network: Network, reading: Reading) -> None:
    """Unless a row that wins over both holds whenever they do."""
    sheet, links = network.rate_sheet, network.links
    if sheet is None:
        return
    lanes = np.hstack([np.stack([links.tail, links.head, links.mode, links.service]), door_lanes(network, sheet)])
    link, entry = sheet.fitting(*lanes)
    keys = (sheet.charge, sheet.is_links_own, sheet.customer, sheet.narrowness, sheet.kind, sheet.first_day)
    first, second = entry[:-1], entry[1:]
    is_level = np.all([key[first] == key[second] for key in keys], axis=0) & (link[:-1] == link[1:])
    same = np.isclose(sheet.amount[first], sheet.amount[second], rtol=1e-9, atol=0, equal_nan=True)
    same &= (sheet.per[first] == sheet.per[second]) | ~(sheet.amount[first] != 0)
    told = set()
    for at in np.flatnonzero(is_level & ~same).tolist():
        one, other = entry.item(at), entry.item(at + 1)
        above = entry[link.searchsorted(link[at]) : at]
        if (rows := (sheet.row[one], sheet.row[other])) in told or _is_overruled(sheet, above, one, other, keys):
            continue
        told.add(rows)
        box = "" if sheet.kind[one] == ANY else f" of a {KINDS[sheet.kind[one]]} box"
        way = _lane(network, *lanes[:3, link[at]].tolist())
        rival = "another of its own amounts" if rows[0] == rows[1] else f"row {rows[0]}"
        message = (
            f"ties with {rival} for the {_charge(sheet, one)}{box}{way}, at {_amount(sheet, other)} against "
            f"{_amount(sheet, one)}; keep one, or tell them apart by customer, service or valid_from"
        )
        reading.fault(message, *sheet.source(other)[:2])


def _is_overruled(sheet: RateSheet, above: Ints, one: int, other: int, keys: Sequence[np.ndarray]) -> bool:
    rows, kind = sheet.take(above), sheet.kind.item(one)
    wins = (rows.charge == sheet.charge[one]) & np.any([key[above] != key[one] for key in keys], axis=0)
    wins &= np.isin(rows.customer, [ANY, sheet.customer[one]])
    general_holds = bool(kind == ANY or KINDS[kind].is_ordinary or sheet.charge[one])
    wins &= (rows.kind == kind) | ((rows.kind == ANY) & general_holds)
    wins &= (rows.first_day <= sheet.first_day[one]) & (rows.last_day >= sheet.last_day[[one, other]].min())
    return bool(wins.any())


def doubt_on_request(network: Network, reading: Reading) -> None:
    sheet = network.rate_sheet
    if sheet is None:
        return
    for entry in np.flatnonzero(np.isnan(sheet.amount)).tolist():
        message = (
            f"the {_charge(sheet, entry)} is on request, so the link is not offered to the boxes that would pay it"
        )
        reading.warn(message, *sheet.source(entry)[:2])


def doubt_running_out(network: Network, orders: Iterable[Order], horizon_days: float, reading: Reading) -> None:
    """Rates that nothing follows. That is measured against the orders, so that a study checks the same on any day."""
    sheet, days = network.rate_sheet, [order.departure.toordinal() for order in orders]
    if sheet is None:
        return
    ending = sheet.last_day <= (min(max(days) + horizon_days, LAST_DAY - 1) if days else LAST_DAY - 1)
    if not ending.any():
        return
    lane = _groups(sheet.tail, sheet.head, sheet.mode, sheet.service, sheet.customer, sheet.is_links_own)
    group = _groups(lane, sheet.charge, sheet.kind) * _DAYS
    order = np.argsort(group + sheet.first_day)
    starts, reach = (group + sheet.first_day)[order], np.maximum.accumulate((group + sheet.last_day)[order])
    needed = group + np.maximum(sheet.last_day + 1, min(days, default=0))
    ending &= reach[starts.searchsorted(needed, "right") - 1] < needed
    ending &= (sheet.last_day >= min(days, default=0)) | (
        reach[starts.searchsorted(group + _DAYS) - 1] == group + sheet.last_day
    )
    entries = np.flatnonzero(ending)  # The base rates come first.
    entries = entries[np.unique(lane[entries] * _DAYS + sheet.last_day[entries], return_index=True)[1]]
    entries = entries[np.lexsort((sheet.row[entries], sheet.last_day[entries]))]
    for entry in entries[:_MOST_LANES].tolist():
        way = _lane(network, *(column.item(entry) for column in (sheet.tail, sheet.head, sheet.mode)))
        whose = "" if sheet.customer[entry] == ANY else f" for {quoted(sheet.customers[sheet.customer[entry]])}"
        last = date.fromordinal(sheet.last_day.item(entry))
        alike = (lane == lane[entry]) & (sheet.charge == sheet.charge[entry])
        goes_on = sheet.kind[entry] != ANY and (sheet.last_day[alike] > sheet.last_day[entry]).any()
        box = f" of a {KINDS[sheet.kind[entry]]} box" if goes_on else ""
        message = f"the {_charge(sheet, entry)}{box}{way}{whose} runs out on {last}, and no row follows it"
        reading.warn(message, *sheet.source(entry)[:2])
    if len(entries) > _MOST_LANES:
        last = date.fromordinal(sheet.last_day.item(entries[-1]))
        message = f"the rates of {len(entries) - _MOST_LANES:,} more lanes run out by {last}, and no rows follow them"
        reading.warn(message, sheet.source(entries.item(-1)).sheet)


def _groups(*columns: np.ndarray) -> np.ndarray:
    """Equal where all the columns are."""
    group = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        group = np.unique(group * (int(column.max()) + 2) + column + 1, return_inverse=True)[1]
    return group


def _charge(sheet: RateSheet, entry: int) -> str:
    charge = sheet.charge.item(entry)
    return "base rate" if charge == BASE_RATE else f"surcharge {quoted(sheet.charges[charge])}"


def _amount(sheet: RateSheet, entry: int) -> str:
    amount = sheet.amount.item(entry)
    return (
        f"{100 * amount:g}%" if sheet.per[entry] == SHARE else "on request" if amount != amount else f"{amount:,.10g}"
    )


def _lane(network: Network, tail: int, head: int, mode: int) -> str:
    sheet = network.rate_sheet
    doors = dict(zip(sheet.door_numbers, sheet.doors, strict=True)) if sheet else {}

    def place(node: int) -> str:
        if node < network.own_nodes:
            return quoted(network.nodes[node])
        return quoted(doors[node]) if node in doors else "a door"

    said = [f" {word} {place(node)}" for word, node in (("from", tail), ("to", head)) if node != ANY]
    return "".join(said if mode == ANY else [*said, f" by {quoted(network.modes[mode])}"])
