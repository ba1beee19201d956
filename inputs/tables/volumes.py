"""How much each order is: in TEU, or in boxes."""

import re
from math import isnan, nan
from typing import NamedTuple

import numpy as np

from ...model.boxes import TEU_BY_FEET
from ...model.doors.adding import with_doors_of
from ...model.network import Network
from ...model.order import Boxes, Order
from ...model.rates import BoxRatesOnly
from ..cells.boxes import WHICH_SIZE, box_kind, listed_boxes, single_box
from ..cells.numerals import CellError
from ..cells.words import quoted, text_of
from ..schema import KIND_COLUMN
from ..sheets.sheet import Sheet


class Volume(NamedTuple):
    teu: float
    boxes: tuple[Boxes, ...] = ()

    @classmethod
    def of(cls, boxes: tuple[Boxes, ...]) -> "Volume":
        return cls(float(sum(one.number * one.teu_each for one in boxes)), boxes)


def read_volumes(sheet: Sheet) -> list[Volume]:
    """NaN TEU where an order has a fault."""
    listed = {name: _listed_in(sheet, name) for name in ("teu", "containers")}
    field, typed = sheet.fields.get("teu"), sheet.cells("teu")
    if field and listed["teu"]:
        plain = ["" if at in listed["teu"] else cell for at, cell in enumerate(typed)]
        sheet.fields["teu"] = field._replace(cells=plain)
    stated = sheet.numbers("teu").tolist()
    if field:
        sheet.fields["teu"] = field
    per_cell = field.header.unit.sizes.get(("volume", 1)) if field else None
    about_boxes = sheet.fields.keys() & {"containers", "box_type", "boxes_20", "boxes_40", f"{KIND_COLUMN}0"}
    if not about_boxes and not listed["teu"] and per_cell != 2:
        sheet.report_empty("teu", sheet.blank("teu", np.isnan(stated)))
        return list(map(Volume, stated))
    kinds = _counted_kinds(sheet)
    counts = np.column_stack([sheet.numbers(name) for name in kinds]).tolist()
    faulty, volumes = {fault.row for fault in sheet.faults}, []
    for index, (teu, counted) in enumerate(zip(stated, counts, strict=True)):
        given = [boxes[index] for boxes in listed.values() if index in boxes]
        shown = text_of(typed[index]) + getattr(typed[index], "unit", "")
        is_bare = per_cell is None and not any(map(str.isalpha, shown))
        volume = None
        if sheet.rows[index] not in faulty:
            volume = _volume(sheet, index, teu, is_bare, given, dict(zip(kinds, counted, strict=True)), kinds)
        if volume and not volume.boxes and per_cell == 2 and volume.teu % 2 == 0:
            volume = Volume.of((Boxes(int(volume.teu) // 2, 40, "40 ft"),))
        volumes.append(volume or Volume(nan))
    return volumes


def _counted_kinds(sheet: Sheet) -> dict[str, Boxes]:
    """By the columns that count boxes."""
    named = {name: box_kind(field.header.note) for name, field in sheet.fields.items() if name.startswith(KIND_COLUMN)}
    plain = {f"boxes_{feet}": Boxes(1, feet, f"{feet} ft") for feet in (20, 40)}
    return plain | {name: box for name, box in named.items() if box}


def _listed_in(sheet: Sheet, column: str) -> dict[int, tuple[Boxes, ...]]:
    found: dict[int, tuple[Boxes, ...]] = {}
    for index, cell in enumerate(sheet.cells(column)):
        if isinstance(cell, str) and cell and not cell.replace(".", "").isdigit():
            try:
                if (boxes := listed_boxes(cell)) is not None:
                    found[index] = boxes
                elif (box := single_box(cell)) and (column == "teu" or not text_of(sheet.cells("teu")[index])):
                    found[index] = (box,)  # Beside a quantity, it is the kind of box that is counted.
            except CellError as error:
                sheet.bad_cell(index, column, str(error))
                found[index] = ()
    return found


def _volume(
    sheet: Sheet,
    index: int,
    teu: float,
    is_bare: bool,
    given: list[tuple[Boxes, ...]],
    counted: dict[str, float],
    kinds: dict[str, Boxes],
) -> Volume | None:
    """`teu` is NaN if not given; if it `is_bare` of any unit, it may count boxes of the kind that the row names."""
    for name, number in counted.items():
        if not isnan(number) and not number.is_integer():
            return _refused(sheet, index, name, "is not a whole number of boxes")
    if not all(map(isnan, counted.values())):
        given.append(tuple(kinds[name]._replace(number=int(number)) for name, number in counted.items() if number > 0))
    loose, kind_text = text_of(sheet.cells("containers")[index]), sheet.texts("box_type")[index]
    is_count = re.fullmatch(r"(?i)\d+( ?(containers|boxes|cntrs|ctrs))?", loose)
    kind = box_kind(kind_text) if kind_text else None if is_count else box_kind(loose)
    if kind_text and not kind:
        return _refused(sheet, index, "box_type", "is no known kind of box; write it like 20DV, 40HC or 40RF")
    if kind_text and kind:  # It says which kind the boxes of its length are.
        given = [
            tuple(one._replace(kind=kind.kind) if one.kind == f"{kind.feet} ft" else one for one in boxes)
            for boxes in given
        ]
        if any(boxes and kind.box.stand_in not in {one.box.stand_in for one in boxes} for boxes in given):
            return _refused(sheet, index, "box_type", "disagrees with the order's boxes; keep one")
    if kind_text and loose and not given and not loose.isdigit() and not _is_of_size(loose, kind):
        return _refused(sheet, index, "containers", "is no plain number of the boxes that the row names")
    if not given and kind:
        number = float(loose) if loose.isdigit() else teu if is_bare else teu / kind.teu_each
        if isnan(number) or not number.is_integer():
            sheet.fault(index, "teu", f"gives no whole number of {kind.kind} boxes; write it like 3x{kind.kind}")
            return None
        given, teu = [(kind._replace(number=int(number)),)], teu if loose.isdigit() else nan
    if not given:
        if loose and (isnan(teu) or not loose.isdigit()):
            return _refused(sheet, index, "containers", f"{WHICH_SIZE}; write it like 10x20DV or 10x40HC")
        if loose:
            sheet.warn(index, "containers", f"{WHICH_SIZE}, so the order is taken in TEU", bears=True)
        if isnan(teu):
            sheet.fault(index, "teu", "is empty; give the order's TEU or its boxes")
            return None
        return Volume(teu)
    volume = Volume.of(given[0])
    if not volume.teu:
        sheet.fault(index, None, "the order has no boxes")
    elif (
        len({tuple(sum(one.number for one in boxes if one.feet == feet) for feet in TEU_BY_FEET) for boxes in given})
        > 1
    ):
        sheet.fault(index, None, "gives the order's boxes twice, and differently; keep one")
    elif teu != volume.teu and not isnan(teu) and not (is_bare and teu == sum(one.number for one in volume.boxes)):
        sheet.bad_cell(index, "teu", f"disagrees with the order's boxes, which come to {volume.teu:g} TEU; keep one")
    return volume


def _is_of_size(text: str, kind: Boxes | None) -> bool:
    named = box_kind(text)
    return bool(named and kind and named.box.stand_in == kind.box.stand_in)


def _refused(sheet: Sheet, index: int, column: str, why: str) -> Volume | None:
    sheet.bad_cell(index, column, why)
    return None


def needs_boxes(order: Order, network: Network, box_rates_only: BoxRatesOnly) -> str:
    """Why an order in TEU alone cannot be priced; nothing if it can."""
    if order.doors and not order.boxes and box_rates_only.has_any:
        network = with_doors_of(network, order)
        box_rates_only = BoxRatesOnly(network)
    terms, row = box_rates_only.on_the_way(order)
    if terms is not None:
        ends = (quoted(network.nodes[node[terms]]) for node in (network.terms.tail, network.terms.head))
        what = "the link from {} to {} by {}".format(*ends, quoted(network.modes[network.terms.mode[terms]]))
    elif row is not None:
        came, goes = network.transfers.from_mode[row], network.transfers.to_mode[row]
        what = f"the transfer from {quoted(network.transfer_modes[came])} to {quoted(network.transfer_modes[goes])}"
    else:
        return ""
    only = " only" if terms is None or network.rate_sheet is None else ""
    return (
        f"the order is in TEU alone, but {what} has rates per box{only}; give its boxes as `containers`, "
        "such as 10x40HC"
    )
