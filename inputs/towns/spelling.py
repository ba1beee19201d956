"""When two spellings are one town's name."""

import re
import unicodedata

_PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "ə": "a", "æ": "ae", "œ": "oe", "þ": "th"}
    | dict.fromkeys("'‘’ʻʼ`", "")
)
_WRITTEN_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})


def town_key(name: str) -> str:
    """Its words, without accents, capitals or punctuation."""
    letters = unicodedata.normalize("NFKD", name.casefold().translate(_PLAIN_LETTERS))
    return " ".join(re.findall(r"[^\W_]+", "".join(one for one in letters if unicodedata.category(one)[0] != "M")))


def town_keys(name: str) -> set[str]:
    """Köln is also typed as Koeln."""
    return {town_key(name), town_key(name.casefold().translate(_WRITTEN_OUT))} - {""}
