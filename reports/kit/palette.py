"""Colours. Those that carry meaning are Okabe and Ito's, which colour-blind readers can tell apart."""

from collections.abc import Sequence

INK, MUTED, RULE, FAINT = "#1c2733", "#5b6875", "#d5dbe1", "#eef1f4"
BLUE, GREEN, VERMILION, ORANGE, PURPLE, SKY = "#0072b2", "#009e73", "#d55e00", "#e69f00", "#cc79a7", "#56b4e9"
TRANSFER, WAITING = "#8a949e", "#d9dee3"
OPTIONS = (BLUE, VERMILION, GREEN, PURPLE, ORANGE)
"""Of the routes on an offer, and on the desk."""
MAP = {"sea": "#d9e8f2", "land": "#f6f4ee", "coast": "#a5bccd", "river": "#b3d0e4", "border": "#b5ada0"}

_USUAL = {
    VERMILION: ("road", "truck", "lorry", "lkw", "公路"),
    GREEN: ("rail", "train", "bahn", "铁路"),
    BLUE: ("water", "barge", "ship", "river", "sea", "schiff", "水"),
}


def mode_colours(modes: Sequence[str]) -> dict[str, str]:
    """Road, rail and water get the same colours in every study."""
    colours: dict[str, str] = {}
    for colour, words in _USUAL.items():
        fitting = [mode for mode in modes if mode not in colours and any(word in mode.lower() for word in words)]
        colours |= dict.fromkeys(fitting[:1], colour)
    spare = [colour for colour in (BLUE, ORANGE, GREEN, PURPLE, VERMILION, SKY, INK) if colour not in colours.values()]
    others = [mode for mode in modes if mode not in colours]
    return colours | {mode: spare[at % len(spare)] for at, mode in enumerate(others)}


def readable(colour: str) -> str:
    """The colour, darkened until it has a contrast of 4.5 with white."""
    channels = [int(colour[at : at + 2], 16) for at in (1, 3, 5)]

    def luminance() -> float:
        linear = (((channel / 255 + 0.055) / 1.055) ** 2.4 for channel in channels)
        return float(sum(share * value for share, value in zip((0.2126, 0.7152, 0.0722), linear, strict=True)))

    while 1.05 / (luminance() + 0.05) < 4.5:
        channels = [int(channel * 0.95) for channel in channels]
    return "#{:02x}{:02x}{:02x}".format(*channels)
