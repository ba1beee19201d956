"""The Study screen: what was read, what is wrong with it, and the network on a map."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...model.arrays import Floats, Mask
from ...model.doors.joining import without_doors
from ...model.errors import Fault
from ...model.network import Network
from ...reports.kit.maps.frame import Frame, in_one_piece, shape_of
from ...reports.kit.maps.labels import Place, labelled
from ...reports.kit.palette import mode_colours, readable
from ...reports.kit.tables.kinds import TEXT
from ...reports.kit.tables.table import Table, tabulate
from ...reports.kit.text import printable, shortened
from ...reports.kit.wording import phrases
from ...reports.kit.wording.scenario_words import standing_changes
from ...studies import Study
from ..shelf import Edition
from .rendering import fragment

_MOST_FAULTS = 500
_MOST_DRAWN = 20_000
_MOST_NAMED = 40


def study_state(edition: Edition) -> dict[str, Any]:
    """What every screen needs to know."""
    check = edition.check
    state = {
        "key": edition.key,
        "name": printable(edition.name),
        "source": edition.source,
        "read_at": f"{edition.read_at:%H:%M:%S}",
        "usable": check.study is not None,
        "faults": len(check.faults),
        "warnings": len(check.warnings),
    }
    if (study := check.study) is None:
        return state
    settings = study.settings
    return state | {
        "orders": len(study.order_names),
        "operator": shortened(printable(settings.operator_name), 60),
        "accent": readable(settings.accent_colour),
        "currency": shortened(printable(settings.currency), 12),
        "confidence": f"{100 * settings.confidence:g}%",
        "scenarios": [{"value": name, "name": shortened(printable(name), 60)} for name in study.scenario_names],
        "has_doors": study.network.door_rules is not None,
        "in_utc": bool(study.timetable_has_offsets),
    }


def study_screen(edition: Edition) -> str:
    check, study = edition.check, edition.check.study
    return fragment(
        "study.html",
        edition=edition,
        faults=_faults_table(check.faults),
        fault_count=len(check.faults),
        warnings=_faults_table(check.warnings),
        warning_count=len(check.warnings),
        facts=study and _facts(study),
        picture=study and network_map(without_doors(study.network)),
        changes=standing_changes(study) if study else [],
        has_timetable=bool(study and study.network.timetable),
    )


def _faults_table(faults: Sequence[Fault]) -> Table:
    return tabulate(
        faults,
        ("Sheet", TEXT, lambda fault: fault.table),
        ("Row", TEXT, lambda fault: fault.row),
        ("Column", TEXT, lambda fault: fault.column),
        ("What is the matter", TEXT, lambda fault: fault.message),
    ).first(_MOST_FAULTS)


def _facts(study: Study) -> list[tuple[str, str]]:
    network, settings = study.network, study.settings
    return [
        ("Places", f"{network.own_nodes:,}"),
        ("Directed links", f"{network.own_links:,}"),
        ("Timetable rows", f"{len(network.timetable or ()):,}"),
        ("Orders", f"{len(study.order_names):,}"),
        ("Margin", f"{100 * settings.margin:g}%" if settings.margin else "none"),
        ("Carbon price per tonne", phrases.money(settings.carbon_price_per_tonne, settings.currency)),
    ]


def network_map(network: Network) -> dict[str, Any] | None:
    """Of the places that have coordinates; None if none has."""
    placed: Mask = np.isfinite(network.lat_lon.sum(axis=1))
    if not placed.any():
        return None
    links, lon_lat = network.links, in_one_piece(network.lat_lon, placed)
    ends = np.sort(np.column_stack([links.tail, links.head]), axis=1)
    ways = np.unique(np.column_stack([ends, links.mode])[placed[ends].all(axis=1)], axis=0)
    counts = np.bincount(ways[:, 2], minlength=len(network.modes))
    # The rarest modes are kept first and drawn last, so that roads hide no railway.
    drawn = ways[np.argsort(counts[ways[:, 2]], kind="stable")[:_MOST_DRAWN]]
    lines: dict[int, list[Floats]] = {}
    for start, end, mode in drawn[::-1].tolist():
        lines.setdefault(mode, []).append(_line(network, lon_lat, start, end, mode))
    points = np.concatenate([lon_lat[placed], *(line for same in lines.values() for line in same)])
    frame = Frame.around(points, 520, 380 if shape_of(points) > 1.2 else 620)
    degree = np.bincount(ends.ravel(), minlength=len(placed))
    busiest = sorted(np.flatnonzero(placed).tolist(), key=lambda node: -degree[node])[:_MOST_NAMED]
    places = [
        Place(shortened(printable(network.node_labels[node]), 24), x, y)
        for node, (x, y) in zip(busiest, frame.pixels(lon_lat[busiest]).round(1).tolist(), strict=True)
    ]
    colours = mode_colours(network.modes)
    return {
        "frame": frame,
        "modes": [
            (network.modes[mode], colours[network.modes[mode]], list(map(frame.pixels, same)))
            for mode, same in lines.items()
        ],
        "labels": labelled(places, [], frame),
        "unplaced": int((~placed).sum()),
        "unnamed": int(placed.sum()) - len(places),
        "undrawn": len(ways) - len(drawn),
    }


def _line(network: Network, lon_lat: Floats, start: int, end: int, mode: int) -> Floats:
    for first, last in ((start, end), (end, start)):
        if (by_sea := network.sea_paths.get((first, last, mode))) is not None:
            line = np.concatenate([lon_lat[[first]], by_sea, lon_lat[[last]]])
            line[:, 0] = np.unwrap(line[:, 0], period=360)
            return line
    return lon_lat[[start, end]]
