"""Users' text, made harmless for pages, cells, file names and the terminal."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

_UNPRINTABLE = re.compile("[\0-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_DEVICE = re.compile(r"(?i)con|prn|aux|nul|(com|lpt)\d")


def printable(text: str) -> str:
    """Control characters and those that reorder text are shown as their escapes."""
    return _UNPRINTABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"


def shortened_in_utf16(text: str, most: int) -> str:
    """Excel counts a character such as an emoji as two."""
    units = text.encode("utf-16-le", "replace")
    return text if len(units) <= 2 * most else units[: 2 * most - 2].decode("utf-16-le", "ignore").rstrip() + "…"


def file_stems(names: Sequence[str]) -> dict[str, str]:
    """A stem for each name that is legal on every system and unique even where letter case is ignored."""
    slugs = {
        name: re.sub(r"[^\w-]+", "-", unicodedata.normalize("NFKC", name)).strip("-_")[:40].rstrip("-")
        for name in names
    }
    uses = Counter(slug.casefold() for slug in slugs.values())

    def stem(name: str, slug: str) -> str:
        if slug == name and uses[slug.casefold()] == 1 and not _DEVICE.fullmatch(slug):
            return slug
        # No slug has a ~, so this cannot be another order's plain name.
        return f"{slug or 'order'}~{hashlib.sha256(name.encode(errors='replace')).hexdigest()[:10]}"

    return {name: stem(name, slug) for name, slug in slugs.items()}
