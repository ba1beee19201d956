"""When two pieces of typed text mean the same, and what a misspelt one may have meant."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date, time, timedelta
from difflib import get_close_matches
from functools import lru_cache

from .values import Shown

_PUNCTUATION = str.maketrans("‘’“”‐–—−", "''\"\"----", "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\xad")
_WHOLE_NUMBER = re.compile(r"(\d+)\.0")


def text_of(cell: object) -> str:
    """A cell as one line of text. A number that a spreadsheet stored as 1.0 is "1"."""
    if isinstance(cell, str):
        text = " ".join(cell.split())
        return text if text.isascii() else unicodedata.normalize("NFC", text.replace("\0", ""))
    if isinstance(cell, Shown) and cell.is_integer() and cell.digits:
        return f"{int(cell):0{cell.digits}}"
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else f"{cell:.15g}"
    return str(cell)


def name_key(text: str) -> str:
    """Equal for spellings of a name that differ in letter case, spacing, typography or a final full stop alone."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFKC", text).translate(_PUNCTUATION).replace("\0", "")
    key = " ".join(text.casefold().split())
    key = key.rstrip(".") or key
    return key[:-2] if key.endswith(".0") and _WHOLE_NUMBER.fullmatch(key) else key


@lru_cache(4096)
def words_of(text: str) -> tuple[str, ...]:
    """The words of a header or keyword, however they were joined: `costPerTEU`, `Cost per TEU`, `cost_per_teu`."""
    return tuple(re.findall(r"[^\W_]+", name_key(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))))


@lru_cache(4096)
def keyword(text: str) -> str:
    return "".join(words_of(text))


def sole_keyword(text: str) -> str:
    """Of a cell that holds words and nothing else: "cost %" is not "cost"."""
    return keyword(text) if re.fullmatch(r"\w+([ ._-]+\w+)*", name_key(text)) else ""


def quoted(cell: object) -> str:
    text = text_of(cell)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def is_date_or_time(cell: object) -> bool:
    return isinstance(cell, date | time | timedelta)


def did_you_mean(names: Sequence[str]) -> str:
    return f"did you mean {' or '.join(map(quoted, names[:5]))}?" if names else ""


def suggestion(text: str, known: Iterable[str], closeness: float = 0.7) -> str:
    """ "did you mean 'rail'?", or nothing."""
    by_key = {name_key(name): name for name in known}
    close = get_close_matches(name_key(text)[:100], by_key, n=1, cutoff=closeness)
    return did_you_mean([by_key[key] for key in close])


def one_of(text: str, choices: Iterable[str]) -> str:
    choices = list(choices)
    return suggestion(text, choices) or f"use one of {', '.join(choices[:20])}"


class Names:
    """The distinct names among some columns, numbered in order of appearance, each in its commonest spelling."""

    def __init__(self, *columns: Iterable[str]) -> None:
        counts: Counter[str] = Counter()
        for column in columns:
            counts.update(column)
        counts.pop("", None)
        self.spellings: list[str] = []
        self._by_key: dict[str, int] = {}
        self._by_text: dict[str, int] = {"": -1}
        self._hints: dict[str, str] = {}
        self._by_label: dict[str, dict[str, None]] = {}
        for text, count in counts.items():
            index = self._by_text[text] = self._by_key.setdefault(name_key(text), len(self.spellings))
            if index == len(self.spellings):
                self.spellings.append(text)
            elif count > counts[self.spellings[index]]:
                self.spellings[index] = text

    def index(self, text: str) -> int:
        """-1 for an empty or unknown name."""
        found = self._by_text.get(text)
        return self._by_key.get(name_key(text), -1) if found is None else found

    def indices(self, texts: Sequence[str]) -> list[int]:
        try:
            return list(map(self._by_text.__getitem__, texts))
        except KeyError:
            return list(map(self.index, texts))

    def nearest(self, text: str) -> int:
        """A name that is very nearly this; -1 if there is none, or too many to compare with."""
        close = get_close_matches(name_key(text)[:100], self._by_key, 1, 0.85) if len(self._by_key) < 2000 else []
        return self._by_key[close[0]] if close else -1

    def shown_as(self, names: Iterable[str], labels: Iterable[str]) -> "Names":
        """Outputs show these names under these labels, so a label may be typed for its name."""
        for name, label in zip(names, labels, strict=False):
            if name and label:
                self._by_label.setdefault(name_key(label), {})[self.spellings[self.index(name)]] = None
        return self

    def labelled(self, text: str) -> list[str]:
        """The names that are shown as this. Several may share a label."""
        return list(self._by_label.get(name_key(text), ()))

    def hint(self, text: str) -> str:
        """A suggestion for an unknown name. Each costs a pass over all names, so a large study gets only a few."""
        if names := self.labelled(text):
            return did_you_mean(names)
        if text not in self._hints and len(self._hints) * len(self.spellings) < 500_000:
            self._hints[text] = suggestion(text, self.spellings)
        return self._hints.get(text, "")
