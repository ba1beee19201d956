"""Lines as the data of an SVG path."""

from collections.abc import Iterable

import numpy as np

from ....model.arrays import Floats


def path_data(lines: Iterable[Floats], closed: bool = False) -> str:
    """In steps from point to point, which takes half the room of whole coordinates."""
    parts = []
    for line in lines:
        tenths = np.rint(10 * line)
        start, steps = tenths[0] / 10, np.diff(tenths, axis=0).ravel() / 10
        moves = " ".join(f"{step + 0.0:g}" for step in steps.tolist()).replace(" -", "-")
        parts.append(f"M{start[0]:g} {start[1]:g}{'l' if moves else ''}{moves}{'z' if closed else ''}")
    return "".join(parts)
