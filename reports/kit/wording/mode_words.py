"""The usual names of modes, which are translated. Any other name stays as it was typed."""

from ..language.speaking import in_english, marked, say

_SPELLINGS = {
    marked("road"): ("truck", "lorry"),
    marked("rail"): ("train", "railway"),
    marked("barge"): ("inland waterway", "waterway", "inland shipping", "river"),
    marked("sea"): ("ship", "vessel", "ocean", "deep sea", "deepsea", "maritime"),
    marked("short sea"): ("shortsea",),
    marked("water"): (),
    marked("feeder"): (),
    marked("ferry"): (),
    marked("air"): (),
}
_USUAL = {spelling: name for name, others in _SPELLINGS.items() for spelling in (name, *others)}


def usual_mode(mode: str) -> str | None:
    return _USUAL.get(mode.casefold().replace("_", " ").replace("-", " "))


def mode_name(mode: str) -> str:
    return mode if in_english() or (usual := usual_mode(mode)) is None else say(usual)
