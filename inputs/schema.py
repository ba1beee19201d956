"""Each table, column and setting, described once. The reader, the checks, `init` and docs/tables.md follow from it."""

from dataclasses import dataclass
from typing import Literal

from ..model.fuzzy import MEASURES
from ..model.study import CRITERIA

CRITERION_SYNONYMS = {
    "emissions": ("emission", "emissions kg", "co2", "co2e", "carbon"),
    "cost": ("costs", "price"),
    "transit_time": ("time", "transit", "transit hours", "duration"),
    "hours_late": ("late", "lateness", "delay"),
    "transfers": ("number of transfers", "transfer count", "transshipments"),
}

PARTS = ("min", "likely", "max")
LARGEST = 1e15


@dataclass(frozen=True)
class Column:
    name: str
    kind: Literal["name", "text", "number", "fuzzy", "flag", "moment", "cell"]
    help: str
    required: bool = False
    synonyms: tuple[str, ...] = ()
    """For an amount these are stems, which a unit may follow: `distance` also gives `distance_miles`."""
    unit: str = ""
    needs_unit: bool = False
    """The stem alone does not say enough: `storage` could be per hour or per day."""
    least: float = 0.0
    most: float = LARGEST
    above_zero: bool = False
    choices: tuple[str, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        """A fuzzy column is given as one value or as three."""
        return (self.name, *(f"{self.name}_{part}" for part in PARTS)) if self.kind == "fuzzy" else (self.name,)


@dataclass(frozen=True)
class Table:
    name: str
    help: str
    columns: tuple[Column, ...]
    required: bool = False
    synonyms: tuple[str, ...] = ()
    most_rows: int = 2_000_000

    def column(self, name: str) -> Column:
        return next(column for column in self.columns if name in column.names)


_FROM = ("origin", "source", "start", "from node", "origin node", "from terminal")
_TO = ("destination", "target", "dest", "end", "to node", "destination node", "to terminal")
_ORDER = ("order id", "order no", "order number", "order name")
_PRICE = ("cost", "rate", "price", "tariff")
_MODE = Column("mode", "name", "Your own word, such as road, rail or barge.", True, ("transport mode", "modality"))
_OWN_ORDER = Column("order", "name", "The row holds for this order alone, in place of the general rows.", False, _ORDER)


def _two_way(help: str) -> Column:
    synonyms = ("twoway", "2 way", "both ways", "bidirectional", "both directions")
    return Column("two_way", "flag", help, synonyms=synonyms, choices=("yes", "no"))


def _capacity(help: str) -> Column:
    return Column("capacity", "fuzzy", help, synonyms=("capacity", "cap"), unit="TEU")


def _emission(help: str, unit: str) -> Column:
    stems = ("emission", "emissions", "emission factor", "emissions factor", "co2", "co2e", "co2 factor")
    return Column("emission", "fuzzy", help, synonyms=stems, unit=unit)


LINKS = Table(
    "links",
    "One row per connection. A link's own rate, time or factor wins over its mode's.",
    (
        Column("from", "name", "The node where the link starts.", True, _FROM),
        Column("to", "name", "The node where it ends.", True, _TO),
        _MODE,
        Column("distance_km", "number", "Its length.", True, ("distance", "length", "dist", ""), "km"),
        Column("service", "name", "Tells apart links that join two nodes by one mode.", False, ("service name",)),
        _two_way("yes: the same link also runs back. Empty means no."),
        Column(
            "time_h",
            "number",
            "Its own travel time. Empty: distance over the mode's speed.",
            synonyms=("time", "travel time", "transit time", "duration", ""),
            unit="h",
        ),
        Column("cost_per_teu", "number", "Its own rate. Empty: the mode's tariff.", False, _PRICE, "currency/TEU"),
        _capacity("What it can take of one order. Empty: no limit."),
        _emission("Its own CO2 factor. Empty: the mode's.", "kg/TEU·km"),
    ),
    required=True,
    synonyms=("link", "arcs", "edges", "connections", "lanes"),
)

MODES = Table(
    "modes",
    "One row per mode, with what its links have unless they say otherwise.",
    (
        _MODE,
        Column("speed_kmh", "number", "Average speed.", False, ("speed", "average speed"), "km/h", above_zero=True),
        Column(
            "base_cost_per_teu",
            "number",
            "The fixed part of the tariff, charged on each link.",
            synonyms=("base cost", "base rate", "fixed cost"),
            unit="currency/TEU",
        ),
        Column(
            "cost_per_teu_km",
            "number",
            "The part of the tariff that grows with distance.",
            synonyms=_PRICE,
            unit="currency/TEU·km",
            needs_unit=True,
        ),
        _emission("CO2 factor.", "kg/TEU·km"),
    ),
    required=True,
    synonyms=("mode", "transport modes"),
    most_rows=10_000,
)

TRANSFERS = Table(
    "transfers",
    "Changes of mode. One with no row is not offered; staying on a mode is free unless a row says otherwise.",
    (
        Column("from_mode", "name", "The mode that arrives.", True, ("from", "mode in", "arriving mode")),
        Column("to_mode", "name", "The mode that leaves.", True, ("to", "mode out", "leaving mode")),
        Column(
            "node",
            "name",
            "Empty: at every node. Otherwise the row overrides the general one there, value by value.",
            synonyms=("terminal", "at", "location", "site", "hub", "port"),
        ),
        _two_way("yes: the same holds for the opposite change. Empty means no."),
        Column("cost_per_teu", "number", "Handling rate.", False, (*_PRICE, "handling cost"), "currency/TEU"),
        Column("minutes_per_teu", "number", "Handling time.", False, ("handling time", "time", ""), "min/TEU", True),
        Column("fixed_hours", "number", "Time it takes whatever the volume.", False, ("fixed", "fixed time"), "h"),
        _capacity("What it can take of one order. Empty: no limit. 0 closes it."),
        _emission("CO2 of the handling.", "kg/TEU"),
    ),
    synonyms=("transfer", "transshipments", "transhipments"),
)

ORDERS = Table(
    "orders",
    "One row per order. Each travels unsplit.",
    (
        Column("order", "name", "Its name or number.", True, (*_ORDER, "id", "reference")),
        Column("origin", "name", "The node where it starts.", True, ("from", "source", "origin node")),
        Column("destination", "name", "The node where it ends.", True, ("to", "dest", "target", "destination node")),
        Column("teu", "number", "Its volume.", True, ("volume", "quantity", "qty", ""), "TEU", above_zero=True),
        Column("departure", "moment", "When it leaves.", True, ("departure time", "departure date", "depart", "etd")),
        Column(
            "window_start",
            "moment",
            "Storage is charged for arriving before this.",
            synonyms=("window from", "window opens", "earliest", "earliest arrival", "earliest delivery"),
        ),
        Column(
            "window_end",
            "moment",
            "A penalty is charged for arriving after this. A date alone means the end of that day.",
            synonyms=("window to", "window closes", "latest", "latest arrival", "latest delivery", "deadline"),
        ),
        Column(
            "storage_cost_per_teu_h",
            "number",
            "The charge for being early.",
            synonyms=("storage", "storage cost", "storage rate"),
            unit="currency/TEU·h",
            needs_unit=True,
        ),
        Column(
            "penalty_cost_per_teu_h",
            "number",
            "The charge for being late.",
            synonyms=("penalty", "penalty cost", "penalty rate"),
            unit="currency/TEU·h",
            needs_unit=True,
        ),
        Column("customer", "name", "Who it is for.", False, ("client", "shipper", "customer name")),
    ),
    required=True,
    synonyms=("order", "order book", "shipments"),
    most_rows=1_000_000,
)

NODES = Table(
    "nodes",
    "Names and coordinates, for the reports and their maps.",
    (
        Column("node", "name", "As the links call it.", True, ("id", "node id", "code", "terminal")),
        Column("name", "text", "What the reports call it.", False, ("label", "node name", "terminal name")),
        Column("lat", "number", "Latitude, north positive.", False, ("lat", "latitude"), "degrees", False, -90, 90),
        Column(
            "lon",
            "number",
            "Longitude, east positive.",
            False,
            ("lon", "longitude", "lng", "long"),
            "degrees",
            False,
            -180,
            180,
        ),
    ),
    synonyms=("node", "terminals", "locations", "sites"),
)

SETTINGS = Table(
    "settings",
    "One row per setting. Flags win over settings.",
    (
        Column("setting", "text", "Its name.", True, ("name", "key", "parameter", "option")),
        Column("value", "cell", "Its value. Empty: the default.", True),
    ),
    synonyms=("setting", "parameters", "config"),
    most_rows=1_000,
)

WEIGHTS = Table(
    "weights",
    "How much each criterion matters. Only the proportions count.",
    (
        Column("criterion", "text", "What is weighed.", True, ("criteria", "name"), choices=CRITERIA),
        Column("weight", "number", "Zero or more.", True, ("weight", "weights", "importance", "value")),
        _OWN_ORDER,
    ),
    synonyms=("weight",),
)

JUDGMENTS = Table(
    "judgments",
    "Pairwise judgments, from which AHP derives weights. A square matrix of criteria is read too.",
    (
        Column("first", "text", "One criterion.", True, ("first criterion", "criterion 1"), choices=CRITERIA),
        Column("second", "text", "Another.", True, ("second criterion", "criterion 2"), choices=CRITERIA),
        Column(
            "times",
            "number",
            "The first matters this many times as much, from 1/9 to 9.",
            True,
            ("times", "ratio", "value"),
            above_zero=True,
        ),
        Column("judge", "name", "Whose judgment it is, where several people judge."),
        _OWN_ORDER,
    ),
    synonyms=("judgements", "judgment", "judgement", "ahp", "pairwise"),
)

TABLES = (LINKS, MODES, TRANSFERS, ORDERS, NODES, SETTINGS, WEIGHTS, JUDGMENTS)

KNOWN_SETTINGS = (
    Column("currency", "text", "Printed beside amounts, such as EUR. Nothing is converted."),
    Column(
        "carbon_price_per_tonne",
        "number",
        "The carbon price. Default 0.",
        synonyms=("carbon price", "co2 price", "carbon tax"),
        unit="currency/t",
    ),
    Column(
        "confidence",
        "number",
        "How sure the customer wants to be that capacity suffices. Default 0.8.",
        synonyms=("confidence", "confidence level"),
        most=1,
        above_zero=True,
    ),
    Column("confidence_levels", "cell", "The levels that `front` solves and reports list. Default 0.1 to 1.0 by 0.1."),
    Column("measure", "text", "How fuzzy capacity is read. Default possibility.", choices=MEASURES),
    Column("ranking", "text", "How routes are ranked. Default topsis.", choices=("topsis", "ahp")),
    Column(
        "normalisation",
        "text",
        "How TOPSIS scales each criterion. Default vector.",
        synonyms=("normalization",),
        choices=("vector", "minmax"),
    ),
    Column("operator_name", "text", "Your firm, shown on the reports.", synonyms=("operator", "company")),
    Column("logo", "text", "A PNG, JPEG or SVG file of up to 200 kB, by its path from the study."),
    Column("accent_colour", "text", "The reports' colour, such as #14507a.", synonyms=("accent color", "accent")),
    Column("decimal", "text", "Decides 1,250 and 1.250 where the table itself does not.", choices=("point", "comma")),
    Column("date_order", "text", "Decides 03/04/2027 where the table itself does not.", choices=("dmy", "mdy", "ymd")),
    Column("encoding", "text", "The code page of CSV files that are not Unicode, such as cp1250."),
)
