"""Units in headers and cells. One that is not ours is converted or refused, never ignored."""

import re
from dataclasses import dataclass, field

from ..schema import Column
from .words import name_key


class UnitError(ValueError):
    """The unit cannot be turned into the column's."""


_SIZES: dict[str, dict[str, float]] = {
    "length": {
        "km kms kilometre kilometres kilometer kilometers": 1,
        "m metre metres meter meters": 0.001,
        "mi mile miles": 1.609344,
        "nm nmi": 1.852,
    },
    "time": {
        "h hr hrs hour hours": 1,
        "min mins minute minutes": 1 / 60,
        "s sec second seconds": 1 / 3600,
        "d day days": 24,
        "week weeks": 168,
    },
    "mass": {"kg kilogram kilograms": 1, "g gram grams": 0.001, "t tonne tonnes": 1000, "lb lbs": 0.45359237},
    "volume": {"teu teus": 1, "feu feus ffe ffes": 2},
    "money": {"currency": 1, "cent cents ct": 0.01},
    "angle": {"deg degree degrees °": 1},
    "share": {"% percent": 0.01},
    # Known to be units, but of no fixed size.
    "boxes": {"container containers box boxes cntr unit units": 1},
    "loads": {"truck trucks wagon wagons pallet pallets trip ton tons": 1},
    "orders": {"order orders booking shipment": 1},
}
_TOKENS = {
    token: (kind, size) for kind, sizes in _SIZES.items() for tokens, size in sizes.items() for token in tokens.split()
}
_SPELLED_OUT = {
    "kmh": "km/h",
    "kph": "km/h",
    "mph": "mi/h",
    "kn": "nm/h",
    "knots": "nm/h",
    "tkm": "t km",
    "tonnekm": "t km",
    "teukm": "teu km",
}
_CODES = (
    "aed afn amd ang aoa ars aud awg azn bam bbd bdt bgn bhd bif bmd bnd bob brl bsd bwp byn bzd cad cdf chf clp cny "
    "cop crc cve czk djf dkk dop dzd egp etb eur fjd gbp gel ghs gip gmd gnf gtq gyd hkd hnl hrk htg huf idr ils inr "
    "iqd irr isk jmd jod jpy kes khr kmf krw kwd kyd kzt lak lbp lkr lrd lyd mad mdl mga mkd mmk mnt mop mru mur "
    "mvr mwk mxn myr mzn nad ngn nio nok npr nzd omr pab pen pgk php pkr pln pyg qar ron rsd rub rwf sar sbd scr sdg "
    "sek sgd sle sos srd syp thb tjs tmt tnd try ttd twd tzs uah ugx usd uyu uzs ves vnd vuv wst xaf xcd xof xpf yer "
    "zar zmw"
)
"""ISO 4217, but for codes that are also everyday words or units."""
_CURRENCIES = {code: frozenset([code]) for code in _CODES.split()} | {
    sign: frozenset(codes.split())
    for signs, codes in {
        "€ euro euros": "eur",
        "$ dollar dollars": "usd cad aud nzd sgd hkd mxn",
        "£": "gbp",
        "¥": "cny jpy",
        "元 rmb yuan": "cny",
        "zł": "pln",
        "kč": "czk",
        "kr": "sek nok dkk",
        "fr sfr": "chf",
        "₹": "inr",
    }.items()
    for sign in signs.split()
}
_LEFT_OVER = re.compile(
    r"\b(optional|required|decimal|wgs ?84)\b|\bmetric\b(?! ?t)|\bin\b(?!\W*[\w$€£¥₹%°])|\(\W*?\)(?<![$€£¥₹%°]\))|"
    r"(\bper|[/*×·⋅])[\s.,)]*($|/|per\b)|\bper ?[*×·⋅]|(?<![\w$€£¥₹])(?<![\w$€£¥₹] )[*×·⋅]"
)
_PASSED_OVER = re.compile(
    r"co2[- ]?(eq|e)?(?![a-z])|\b(in(?=\W*[\w$€£¥₹%°])|optional|required|metric|decimal|wgs ?84)\b"
)
_DOLLARS = {"us": "usd", "r": "brl", "hk": "hkd", "s": "sgd", "a": "aud", "c": "cad", "nz": "nzd"}


def currencies_meant(text: str) -> frozenset[str]:
    """Of a sign, a code or a name, also as in "Euro (€)"."""
    key = _with_codes(name_key(text))
    known = [_CURRENCIES[word] for word in re.findall(r"[^\W\d]+|\S", key) if word in _CURRENCIES]
    return frozenset.intersection(*known) if known else frozenset([key])


def _with_codes(text: str) -> str:
    return re.sub(r"\b(us|r|hk|s|a|c|nz)\$|\brs\b\.?", lambda sign: _DOLLARS.get(sign[1], "inr"), text)


@dataclass(frozen=True)
class Unit:
    sizes: dict[tuple[str, int], float] = field(default_factory=dict)
    """By kind, and 1 above the fraction bar or -1 below it."""
    currency: str = ""

    def and_also(self, other: "Unit") -> "Unit":
        """What two statements of one unit say together, as in `cost_per_teu (EUR)`."""
        both = self.currency and other.currency
        clash = both and not currencies_meant(self.currency) & currencies_meant(other.currency)
        if clash or any(other.sizes.get(part, size) != size for part, size in self.sizes.items()):
            raise UnitError("it names two different units")
        return Unit(self.sizes | other.sizes, self.currency or other.currency)

    def overruled_by(self, other: "Unit") -> "Unit":
        """A cell that names its own unit wins over its header."""
        return Unit(self.sizes | other.sizes, other.currency or self.currency)

    @property
    def is_per_tonne(self) -> bool:
        return ("mass", 1) in self.sizes and ("mass", -1) in self.sizes and ("volume", -1) not in self.sizes

    def per_teu(self, tonnes_per_teu: float) -> "Unit":
        """An emission factor per mass of cargo, as one per TEU. Any other unit stays as it is."""
        if not self.is_per_tonne:
            return self
        sizes = dict(self.sizes)
        sizes["volume", -1] = sizes.pop(("mass", -1)) / 1000 / tonnes_per_teu
        return Unit(sizes, self.currency)

    def factor_to(self, column: Column) -> float:
        """What a number in this unit is multiplied by to give the column's."""
        ours = parse_unit(column.unit or "%")
        assert ours is not None
        given = {part for part in self.sizes if part[0] != "money"}
        missing = {part for part in ours.sizes if part[0] not in ("money", "orders")} - given
        if ("boxes", -1) in self.sizes and column.name == "cost_per_teu":
            raise UnitError("it does not say which size of box; call it cost_per_20 or cost_per_40")
        if ("boxes", 1) in self.sizes and column.name == "teu":
            raise UnitError("it does not say which size of box; use the columns boxes_20 and boxes_40")
        if self.sizes.keys() - ours.sizes.keys():
            raise UnitError(f"that cannot be converted to {column.unit or 'a plain number'}")
        if missing and (any(side < 0 for _, side in missing) if given else column.needs_unit):
            raise UnitError(
                f"it does not say that it is in {column.unit}. If the figures really are, write {column.name} "
                f"({column.unit}); if not, name their own unit in full or convert them"
            )
        factor = 1.0
        for (kind, side), size in self.sizes.items():
            factor *= (size / (ours.sizes[kind, side] if column.unit else 1)) ** side
        return factor


def says_more_than_a_unit(text: str, column: Column) -> bool:
    """Whether what stands beside a cell's number has words or signs that `parse_unit` would pass over."""
    key = name_key(text)
    if "co2" in key and not re.search(r"\b(kg|t)\b", column.unit):
        return True
    return bool(_LEFT_OVER.search(key))


def parse_unit(text: str, own_currency: str = "") -> Unit | None:
    """None if some word of it is no unit."""
    text = _PASSED_OVER.sub(" ", name_key(text))
    text = re.sub(r"nautical[ _]miles?", "nm", _with_codes(text).replace("_", " "))
    text = re.sub(r"[a-z]+", lambda word: _SPELLED_OUT.get(word[0], word[0]), text)
    sizes: dict[tuple[str, int], float] = {}
    side, currency = 1, ""
    for token in re.findall(r"[^\W\d]+|\d+|[^\w\s·⋅*×.,()\-]", text):
        if token in ("/", "per"):
            side = -1
            continue
        if token in _CURRENCIES or token == name_key(own_currency):
            if currency and not currencies_meant(currency) & currencies_meant(token):
                return None
            currency, (kind, size) = token, ("money", sizes.get(("money", side), 1.0))
        elif token in _TOKENS:
            kind, size = _TOKENS[token]
        else:
            return None
        if (kind, side) in sizes and kind != "money":
            return None
        sizes[kind, side] = size
    return Unit(sizes, currency)
