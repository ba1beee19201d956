"""Each table, column and setting, described once. The reader, the checks, `init` and docs/tables.md follow from it."""

from dataclasses import KW_ONLY, dataclass, replace
from functools import partial
from typing import Literal

from ..model.fuzzy import MEASURES
from ..model.scenarios.scenario import SUBJECTS
from ..model.study import CRITERIA
from .cells import languages

CRITERION_SYNONYMS = {
    "emissions": ("emission", "emissions kg", "co2", "co2e", "carbon"),
    "cost": ("costs", "price"),
    "transit_time": ("time", "transit", "transit hours", "duration"),
    "hours_late": ("late", "lateness", "delay"),
    "on_time": ("on time chance", "chance of being on time", "punctuality"),
    "transfers": ("number of transfers", "transfer count", "transshipments"),
}

SUBJECT_SYNONYMS = {
    "cost": ("costs", "rate", "rates", "tariff", "cost per teu"),
    "time": ("time h", "travel time", "transit time", "running time"),
    "capacity": ("space",),
    "emission": ("emissions", "emission factor", "co2"),
    "handling_cost": ("handling", "handling costs", "transfer cost"),
    "volume": ("teu", "demand"),
    "on_time": ("on time share", "punctuality", "schedule reliability"),
    "delay": ("delay h", "delays", "mean delay"),
    "carbon_price": ("carbon price per tonne", "co2 price", "carbon tax"),
    "cancelled": ("canceled", "cancel", "cancellation", "holiday"),
}
PARTS = ("min", "likely", "max")
LARGEST = 1e15
LONGEST_TERMS = 1200
KIND_COLUMN = "box "
"""Columns for one kind of box are called this, with a number."""
OPEN_YEARS = {"valid_from": ("0001", "1753", "1899", "1900"), "valid_to": ("9999", "2999")}
"""What databases write for no limit."""

_IDENTIFIERS = "id no nr number code name ref reference"
_CARRIAGE = "transport transportation travel freight shipping sailing link leg lane"
_SPARE_WORDS = {
    **dict.fromkeys(
        ("from", "to", "origin", "destination", "node"),
        f"{_IDENTIFIERS} terminal port node location city station site place point hub ship",
    ),
    **dict.fromkeys(("service", "order", "customer", "trip", "voyage", "vessel"), _IDENTIFIERS),
    **dict.fromkeys(("mode", "from_mode", "to_mode"), f"{_CARRIAGE} type of name"),
    **dict.fromkeys(("distance_km", "time_h", "cost_per_teu", "cost_per_20", "cost_per_40", "speed_kmh"), _CARRIAGE),
}


@dataclass(frozen=True)
class Column:
    name: str
    kind: Literal["name", "text", "number", "fuzzy", "flag", "moment", "zone", "cell"]
    help: str
    synonyms: tuple[str, ...] = ()
    """For an amount these are stems, which a unit may follow: `distance` also gives `distance_miles`."""
    unit: str = ""
    _: KW_ONLY
    required: bool = False
    needs_unit: bool = False
    """The stem alone does not say enough: `storage` could be per hour or per day."""
    least: float = 0.0
    most: float = LARGEST
    above_zero: bool = False
    choices: tuple[str, ...] = ()
    instead: tuple[str, ...] = ()
    """Columns that make this required one unnecessary."""
    feet: int = 0
    """It is for one size of box, which its header names."""
    spare_words: str = ""
    """Words that its header may have besides, as in "Service number"."""
    newer: bool = False
    """The first release passed it over, so a study may hold something else under its name. See `opening`."""
    rare: bool = False
    """A new study has it only where the example fills it in."""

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
    has_remarks: bool = False
    """A row with one filled cell is a heading or a footnote. In other tables it can be a whole row."""
    loosely: bool = True
    """Headers may fit by a pattern."""
    newer: bool = False

    def __post_init__(self) -> None:
        worded = tuple(replace(one, spare_words=_SPARE_WORDS.get(one.name, "")) for one in self.columns)
        object.__setattr__(self, "columns", worded)

    def column(self, name: str) -> Column:
        """Rates and orders may also have a column for each kind of box, and so may links."""
        found = next((column for column in self.columns if name in column.names), None)
        if found is None and (name == "amount" or name.startswith(KIND_COLUMN)):
            return Column(name, "number" if self.name == "orders" else "cell", "")
        assert found, name
        return found


_FROM = ("origin", "source", "start", "from node", "origin node", "from terminal", "pol", "port of loading")
_TO = ("destination", "target", "dest", "end", "to node", "destination node", "to terminal", "pod", "port of discharge")
_VALID_FROM = ("valid since", "first day", "effective from", "effective date", "validity from", "validity start")
_VALID_TO = (
    "valid until",
    "valid till",
    "last day",
    "effective to",
    "expiry date",
    "expiration date",
    "expires",
    "validity to",
    "validity end",
)
_ORDER = ("order id", "order no", "order number", "order name")
_PRICE = ("cost", "rate", "price", "tariff")
_MODE = Column(
    "mode", "name", "Your own word, such as road, rail or barge.", ("transport mode", "modality"), required=True
)
_OWN_ORDER = Column("order", "name", "The row holds for this order alone, in place of the general rows.", _ORDER)


def _two_way(help: str) -> Column:
    synonyms = ("twoway", "2 way", "both ways", "bidirectional", "both directions")
    return Column("two_way", "flag", help, synonyms, choices=("yes", "no"))


def _capacity(help: str) -> Column:
    return Column("capacity", "fuzzy", help, ("capacity", "cap"), "TEU")


def _emission(help: str, unit: str) -> Column:
    stems = ("emission", "emissions", "emission factor", "emissions factor", "co2", "co2e", "co2 factor", "")
    return Column("emission", "fuzzy", help, stems, unit)


_added = partial(Column, newer=True, rare=True)
"""A column that the first release did not have, and that few studies need."""


def _newer(column: Column) -> Column:
    return replace(column, newer=True, rare=True)


def _fuel_supply(help: str) -> Column:
    synonyms = ("fuel supply", "fuel supply share", "wtt share", "well to tank share")
    return _added("fuel_supply", "number", help, synonyms, most=1)


def _delays(otherwise: str) -> tuple[Column, Column]:
    on_time = ("on time", "on time share", "on time performance", "punctuality", "schedule reliability")
    delay = ("delay", "mean delay", "average delay", "avg delay")
    return (
        _added("on_time", "number", f"The share that arrives on time. Empty: {otherwise}.", on_time, most=1),
        _added("delay_h", "number", "The mean delay of those that are late.", delay, "h", needs_unit=True, most=10_000),
    )


_CHARGES = (
    *(
        _added(
            f"cost_per_{feet}",
            "number",
            f"The rate for a {feet} ft box. Empty: {times} the rate per TEU.",
            (*_PRICE, "handling cost", ""),
            "currency",
            feet=feet,
        )
        for feet, times in ((20, "once"), (40, "twice"))
    ),
    _added(
        "cost_per_order",
        "number",
        "A fixed charge on top of the rates.",
        (
            "cost per order",
            "rate per order",
            "price per order",
            "cost per booking",
            "cost per shipment",
            "booking fee",
            "lump sum",
        ),
        "currency/order",
    ),
    _added(
        "minimum_cost",
        "number",
        "The least that an order pays here.",
        ("minimum cost", "minimum charge", "min charge"),
        "currency/order",
    ),
)
_CURRENCY = _added("currency", "text", "Of the row's amounts. Empty: the study's.", ("curr", "ccy", "currency code"))
_BOX = Column(
    "box",
    "text",
    "The kind of box that the row's rate is for, such as 40HC.",
    ("box type", "container type", "container size", "equipment", "equipment type", "size type", "container"),
)


def _accepts(otherwise: str) -> Column:
    help = f"The kinds of box that may go, such as 20 40 45 40RF. Empty: {otherwise}."
    return _added("accepts", "text", help, ("accepted boxes", "accepted containers", "accepted equipment"))


_WAITING = Column(
    "waiting_cost_per_teu_h",
    "number",
    "The charge for waiting for a departure, once the free time is over.",
    ("waiting", "waiting cost", "waiting rate", "waiting charge", "dwell cost"),
    "currency/TEU·h",
    needs_unit=True,
)
_FREE_TIME = Column(
    "free_hours", "number", "How long cargo waits without charge.", ("free", "free time"), "h", needs_unit=True
)
_WHOLE_LINK = _emission("In place of a factor: the CO2 of the whole link.", "kg/TEU")
_ZONE = Column("timezone", "zone", "A name such as Europe/Amsterdam.", ("time zone", "tz", "iana zone"))

LINKS = Table(
    "links",
    "One row per connection. A link's own rate, time or factor wins over its mode's.",
    (
        Column("from", "name", "The node where the link starts.", _FROM, required=True),
        Column("to", "name", "The node where it ends.", _TO, required=True),
        _MODE,
        Column(
            "distance_km",
            "number",
            "Its length. Empty: from the mode's `detour`, or unknown.",
            ("distance", "length", "dist", ""),
            "km",
        ),
        Column("service", "name", "Tells apart links that join two nodes by one mode.", ("service name",)),
        _two_way("yes: the same link also runs back. Empty means no."),
        Column(
            "time_h",
            "number",
            "Its own travel time. Empty: distance over the mode's speed.",
            ("time", "travel time", "transit time", "duration", ""),
            "h",
        ),
        Column("cost_per_teu", "number", "Its own rate. Empty: the mode's tariff.", _PRICE, "currency/TEU"),
        _capacity("What it can take of one order. Empty: no limit."),
        _emission("Its own CO2 factor. Empty: the mode's.", "kg/TEU·km"),
        _newer(replace(_WHOLE_LINK, name="emission_per_teu", needs_unit=True)),
        _fuel_supply("Its own share of fuel supply. Empty: the mode's."),
        *_delays("the mode's"),
        *_CHARGES,
        _accepts("as its mode"),
        _newer(_BOX),
        _CURRENCY,
    ),
    has_remarks=True,
    required=True,
    synonyms=("link", "arcs", "edges", "connections", "lanes"),
)

WEEKDAY_COLUMNS = tuple(
    Column(day, "text", "", rare=True)
    for day in ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
)
"""Marked x, or with a time. `tables/timetable/weekday_columns.py` knows their other names."""

_WHEN = (
    Column(
        "departs",
        "moment",
        "With `days`, a time of day such as 18:00. Otherwise one departure's date and time. Empty: when it closes.",
        (
            "departure",
            "departure time",
            "departure date",
            "depart",
            "dep",
            "etd",
            "leaves",
            "abfahrt",
            "vertrek",
            "départ",
        ),
        required=True,
        instead=("closes", *(day.name for day in WEEKDAY_COLUMNS)),
    ),
    Column(
        "days",
        "text",
        "The weekdays on which it leaves, such as Mon Wed Fri, Mo-Fr or daily.",
        (
            *("day", "weekday", "weekdays", "day of week", "departure day", "departure days", "days of operation"),
            *("operating days", "verkehrstage", "tage", "dagen", "jours"),
        ),
    ),
    Column(
        "cutoff_h",
        "number",
        "How long before it leaves the cargo must be handed in. Empty: 0.",
        ("cutoff", "cut off", "cutoff time", "cut off time"),
        "h",
        needs_unit=True,
    ),
    Column(
        "closes",
        "moment",
        "In place of `cutoff_h`: the time by which it must be handed in, such as 16:00 or 17:00 -1.",
        ("closing", "closing time", "cutoff", "cutoff time", "cy cutoff", "ladeschluss", "annahmeschluss"),
        rare=True,
    ),
    Column(
        "arrives",
        "moment",
        "In place of `time_h`: when the cargo can be taken off, such as 06:00 +1, Tue 06:00 or B 06:00.",
        (
            *("arrival", "arrival time", "arrival date", "arr", "eta", "pickup", "pickup time", "available"),
            *("availability", "ankunft", "bereitstellung", "aankomst", "arrivée"),
        ),
        rare=True,
    ),
    Column(
        "closes_day",
        "text",
        "The day of `closes`, where that holds a time alone.",
        ("closing day", "cutoff day", "day of closing"),
        rare=True,
    ),
    Column(
        "arrives_day",
        "text",
        "The day of `arrives`, likewise.",
        ("arrival day", "pickup day", "eta day", "day of arrival", "day of pickup", "availability day"),
        rare=True,
    ),
    Column("valid_from", "moment", "The first day of a weekly row.", _VALID_FROM),
    Column("valid_to", "moment", "Its last day.", _VALID_TO),
    Column(
        "trip", "name", "A name for one vehicle's run over several links, along which cargo stays aboard.", ("trip id",)
    ),
    Column("voyage", "name", "Like `trip`, but within one mode and service.", ("voy",), rare=True),
)

DEPARTURES = Table(
    "departures",
    "The timetable. A link with rows here leaves only then; one with none leaves on demand.",
    (
        *(LINKS.column(name) for name in ("from", "to")),
        replace(_MODE, help="As in the links. Empty: the only mode that joins the two nodes.", required=False),
        Column("service", "name", "As in the links.", ("service name",)),
        *_WHEN,
        Column(
            "time_h",
            "number",
            "Its own running time. Empty: the link's.",
            ("travel time", "transit time", "running time", "duration", "time", ""),
            "h",
        ),
        Column("cost_per_teu", "number", "Its own rate. Empty: the link's.", _PRICE, "currency/TEU"),
        _capacity("What it can take of all orders together. Empty: the link's."),
        *_delays("the link's"),
        *_CHARGES,
        _accepts("as its link"),
        _CURRENCY,
        *WEEKDAY_COLUMNS,
    ),
    has_remarks=True,
    synonyms=("departure", "timetable", "timetables", "schedule", "schedules", "sailings"),
    newer=True,
)

CALLS = Table(
    "calls",
    "Vessels' schedules, a row per call. A link whose mode and service have calls leaves only with them.",
    (
        Column("vessel", "name", "One vehicle. Its calls go by time.", ("ship", "barge", "vehicle"), required=True),
        replace(_MODE, help="As in the links."),
        Column("service", "name", "As in the links.", ("service name", "service code", "loop")),
        Column("voyage", "name", "A label, which may change while cargo is aboard.", ("voy",)),
        Column(
            "node",
            "name",
            "Where it calls.",
            ("port", "terminal", "port of call", "location", "unlocode"),
            required=True,
        ),
        *(
            replace(DEPARTURES.column(name), help=help, required=False, instead=(), rare=False)
            for name, help in (
                ("arrives", "Date and local time. Empty: no cargo is taken off."),
                ("departs", "Date and local time. Empty: no cargo is loaded."),
                ("closes", "By when cargo must be handed in. Empty: at `departs`."),
            )
        ),
        _capacity("Of the stretch to the next call, for all cargo aboard. Empty: that of the link that is booked."),
        Column("omitted", "flag", "yes: no cargo is loaded or taken off.", ("omit",), choices=("yes", "no")),
    ),
    has_remarks=True,
    synonyms=("port calls", "rotation", "rotations", "vessel calls"),
    newer=True,
)

TIMED_LINKS = replace(
    LINKS, columns=(*LINKS.columns, *(replace(one, required=False, newer=True) for one in (*_WHEN, *WEEKDAY_COLUMNS)))
)
"""A links table may be its own timetable."""

MODES = Table(
    "modes",
    "One row per mode, with what its links have unless they say otherwise.",
    (
        _MODE,
        Column("speed_kmh", "number", "Average speed.", ("speed", "average speed"), "km/h", above_zero=True),
        Column(
            "base_cost_per_teu",
            "number",
            "The fixed part of the tariff, charged on each link.",
            ("base cost", "base rate", "fixed cost"),
            "currency/TEU",
        ),
        Column(
            "cost_per_teu_km",
            "number",
            "The part of the tariff that grows with distance.",
            _PRICE,
            "currency/TEU·km",
            needs_unit=True,
        ),
        _emission("CO2 factor. One per tonne-km is converted with `tonnes_per_teu`.", "kg/TEU·km"),
        _fuel_supply(
            "The share of the factor that arises in making the fuel or power, such as 19%. The rest is in use."
        ),
        *_delays("all"),
        _added(
            "detour",
            "cell",
            "A link with no distance gets the straight line between its nodes times this. sea: the way by sea.",
            ("detour factor", "circuity"),
        ),
        _added(
            "door_km",
            "number",
            "It joins a door to every node within this straight line.",
            ("door", "door radius"),
            "km",
        ),
        _added(
            "direct_km",
            "number",
            "It joins a door to the order's other end within this straight line.",
            ("direct",),
            "km",
        ),
        _accepts("none is barred"),
        _CURRENCY,
    ),
    required=True,
    synonyms=("mode", "transport modes"),
    most_rows=10_000,
)

TRANSFERS = Table(
    "transfers",
    "Changes of mode. One with no row is not offered; staying on a mode is free unless a row says otherwise.",
    (
        Column(
            "from_mode",
            "name",
            "The mode that arrives; origin for loading at an order's origin.",
            ("from", "mode in", "arriving mode"),
            required=True,
        ),
        Column(
            "to_mode",
            "name",
            "The mode that leaves; destination for unloading there.",
            ("to", "mode out", "leaving mode"),
            required=True,
        ),
        Column(
            "node",
            "name",
            "Empty: at every node. Otherwise the row overrides the general one there, value by value.",
            ("terminal", "at", "location", "site", "hub", "port"),
        ),
        _two_way("yes: the same holds for the opposite change. Empty means no."),
        Column("cost_per_teu", "number", "Handling rate.", (*_PRICE, "handling cost"), "currency/TEU"),
        Column(
            "minutes_per_teu", "number", "Handling time.", ("handling time", "time", ""), "min/TEU", needs_unit=True
        ),
        Column("fixed_hours", "number", "Time it takes whatever the volume.", ("fixed", "fixed time"), "h"),
        _capacity("What it can take of one order. Empty: no limit. 0 closes it."),
        _emission("CO2 of the handling.", "kg/TEU"),
        _fuel_supply("The share of that which arises in making the fuel or power."),
        *_CHARGES,
        _CURRENCY,
    ),
    synonyms=("transfer", "transshipments", "transhipments"),
)

RATES = Table(
    "rates",
    "Base rates and surcharges by lane, customer, day or kind of box. Of the rows that fit, the narrowest counts.",
    (
        Column("from", "name", "Only the links that start here. Empty: all.", (*_FROM, "load port")),
        Column("to", "name", "Only those that end here.", (*_TO, "discharge port")),
        replace(_MODE, help="Only this mode.", required=False),
        Column("service", "name", "Only this service.", ("service name",)),
        Column("customer", "name", "Only this customer's orders.", ("client", "shipper", "customer name")),
        Column(
            "charge",
            "name",
            "Empty, freight, base or BAS: the base rate. Any other name is a surcharge.",
            ("charge name", "charge code", "charge type", "surcharge"),
        ),
        Column(
            "amount",
            "cell",
            "Such as 760, 760 USD, 8% or incl. Or give a column for each kind of box, such as 20DV and 40HC.",
            ("rate", "price", "cost"),
            "currency",
            required=True,
            instead=(f"{KIND_COLUMN}0",),
        ),
        _BOX,
        Column(
            "per",
            "text",
            "Empty: box.",
            ("rate basis", "basis", "unit", "uom", "charge basis"),
            choices=("box", "TEU", "order"),
        ),
        replace(_CURRENCY, newer=False, rare=False),
        Column("valid_from", "moment", "Its first day.", _VALID_FROM),
        Column("valid_to", "moment", "Its last day.", _VALID_TO),
    ),
    has_remarks=True,
    synonyms=("rate", "rate sheet", "contract rates"),
    newer=True,
)

CURRENCIES = Table(
    "currencies",
    "Exchange rates, which convert amounts in every table. None is ever fetched or guessed.",
    (
        Column("currency", "name", "Its code, such as CHF.", ("code", "curr", "ccy", "currency code"), required=True),
        Column(
            "rate",
            "number",
            "The worth of one unit in the study's currency.",
            ("rate", "exchange rate", "worth", "value"),
            "currency",
            required=True,
            above_zero=True,
        ),
    ),
    synonyms=("currency", "exchange rates", "fx rates"),
    most_rows=1_000,
    newer=True,
)

ORDERS = Table(
    "orders",
    "One row per order. Each travels unsplit. With none, describe an order by flags such as --origin.",
    (
        Column("order", "name", "Its name or number.", (*_ORDER, "id", "reference"), required=True),
        Column(
            "origin",
            "name",
            "The node where it starts, or a door: a town such as Heilbronn, DE, or coordinates.",
            ("from", "source", "origin node", "start", "pol", "port of loading"),
            required=True,
        ),
        Column(
            "destination",
            "name",
            "The node or door where it ends.",
            ("to", "dest", "target", "destination node", "end", "pod", "port of discharge"),
            required=True,
        ),
        Column(
            "teu",
            "number",
            "Its volume.",
            ("volume", "quantity", "qty", ""),
            "TEU",
            required=True,
            above_zero=True,
            instead=("containers", "boxes_20", "boxes_40", f"{KIND_COLUMN}0"),
        ),
        Column(
            "containers",
            "cell",
            "In place of `teu`: its boxes, such as 3x20DV + 2 x 40HC.",
            ("boxes", "equipment", "number of containers"),
            newer=True,
        ),
        *(
            _added(
                f"boxes_{feet}",
                "number",
                f"Or so many {feet} ft boxes.",
                ("boxes", "containers", "quantity", "qty", "number of", "number"),
                feet=feet,
            )
            for feet in (20, 40)
        ),
        _added(
            "box_type",
            "text",
            "Or the kind of box, such as 40HC, beside a plain quantity.",
            ("container type", "container size", "equipment type", "size type"),
        ),
        Column(
            "departure",
            "moment",
            "When it is ready at the origin.",
            ("departure time", "departure date", "depart", "etd"),
            required=True,
        ),
        Column(
            "window_start",
            "moment",
            "Storage is charged for arriving before this.",
            ("window from", "window opens", "earliest", "earliest arrival", "earliest delivery"),
        ),
        Column(
            "window_end",
            "moment",
            "A penalty is charged for arriving after this. A date alone means the end of that day.",
            ("window to", "window closes", "latest", "latest arrival", "latest delivery", "deadline"),
        ),
        Column(
            "storage_cost_per_teu_h",
            "number",
            "The charge for being early.",
            ("storage", "storage cost", "storage rate"),
            "currency/TEU·h",
            needs_unit=True,
        ),
        Column(
            "penalty_cost_per_teu_h",
            "number",
            "The charge for being late.",
            ("penalty", "penalty cost", "penalty rate"),
            "currency/TEU·h",
            needs_unit=True,
        ),
        _added(
            "arrive_by",
            "moment",
            "No route may arrive later. A date alone means the end of that day.",
            ("must arrive by", "hard deadline"),
        ),
        _added(
            "unserved_cost_per_teu",
            "number",
            "For `allocate`: the order may be left behind at this cost. Empty: it must go.",
            ("unserved cost", "rejection cost", "cost if left behind"),
            "currency/TEU",
        ),
        Column("customer", "name", "Who it is for.", ("client", "shipper", "customer name")),
        _added("language", "text", "Of what goes to its customer. Empty: as in the settings."),
        # Not "weight", which earlier studies may have in any unit.
        _added(
            "weight_t",
            "number",
            "Its whole mass, for `statement`. Empty: its TEU times `tonnes_per_teu`.",
            ("weight t",),
            "t",
            above_zero=True,
        ),
    ),
    has_remarks=True,
    synonyms=("order", "order book", "shipments"),
    most_rows=1_000_000,
)

NODES = Table(
    "nodes",
    "Names and coordinates for the reports, and what differs from the settings at a terminal.",
    (
        Column("node", "name", "As the links call it.", ("id", "node id", "code", "terminal"), required=True),
        Column("name", "text", "What the reports call it.", ("label", "node name", "terminal name")),
        Column("lat", "number", "Latitude, north positive.", ("lat", "latitude"), "degrees", least=-90, most=90),
        Column(
            "lon",
            "number",
            "Longitude, east positive.",
            ("lon", "longitude", "lng", "long"),
            "degrees",
            least=-180,
            most=180,
        ),
        _newer(_ZONE),
        _newer(_WAITING),
        _newer(_FREE_TIME),
        _added("doors", "flag", "no: it serves no doors. Empty means yes.", choices=("yes", "no")),
    ),
    synonyms=("node", "terminals", "locations", "sites"),
)

SETTINGS = Table(
    "settings",
    "One row per setting. Flags win over settings.",
    (
        Column("setting", "text", "Its name.", ("name", "key", "parameter", "option"), required=True),
        Column("value", "cell", "Its value. Empty: the default.", required=True),
    ),
    synonyms=("setting", "parameters", "config"),
    most_rows=1_000,
)

WEIGHTS = Table(
    "weights",
    "How much each criterion matters. Only the proportions count.",
    (
        Column("criterion", "text", "What is weighed.", ("criteria", "name"), required=True, choices=CRITERIA),
        Column("weight", "number", "Zero or more.", ("weight", "weights", "importance", "value"), required=True),
        _OWN_ORDER,
    ),
    synonyms=("weight",),
)

JUDGMENTS = Table(
    "judgments",
    "Pairwise judgments, from which AHP derives weights. A square matrix of criteria is read too.",
    (
        Column("first", "text", "One criterion.", ("first criterion", "criterion 1"), required=True, choices=CRITERIA),
        Column("second", "text", "Another.", ("second criterion", "criterion 2"), required=True, choices=CRITERIA),
        Column(
            "times",
            "number",
            "The first matters this many times as much, from 1/9 to 9.",
            ("times", "ratio", "value"),
            required=True,
            above_zero=True,
        ),
        Column("judge", "name", "Whose judgment it is, where several people judge."),
        _OWN_ORDER,
    ),
    synonyms=("judgements", "judgment", "judgement", "ahp", "pairwise"),
)

SCENARIOS = Table(
    "scenarios",
    "Changes to try, with `compare` or --scenario. The rows of one scenario apply in order.",
    (
        Column("scenario", "name", "Its name. Several rows make one scenario.", ("scenario name",), required=True),
        Column("change", "text", "What the row changes.", required=True, choices=SUBJECTS),
        Column(
            "value",
            "cell",
            "-15% and +20 change what is there, and 400 sets it. Amounts are per TEU, in hours, in TEU, in kg per "
            "TEU·km or per tonne. Capacity 0 closes. `cancelled` needs none.",
        ),
        replace(_MODE, help="Only this mode. Empty: all.", required=False),
        Column("service", "name", "Only the links of this service.", ("service name",)),
        Column("from", "name", "Only the links, or orders, that start here.", _FROM),
        Column("to", "name", "Only those that end here.", _TO),
        Column(
            "node",
            "name",
            "Only what starts, ends or is handled here.",
            ("terminal", "at", "location", "site", "hub", "port"),
        ),
        _two_way("yes: `from` and `to` also hold the other way round. Empty means no."),
        Column("on", "moment", "Only on this day, or from it up to `until`. With a time of day: that one departure."),
        Column("until", "moment", "The last day. With no `on`: all days up to this."),
        Column("trip", "name", "Only this trip, vessel or voyage."),
        Column("charge", "name", "For `cost`: only this surcharge of `rates`. Empty: the base rates.", ("surcharge",)),
    ),
    synonyms=("scenario",),
    most_rows=10_000,
    newer=True,
)

_MORE_NAMES = {
    "on": ("date", "day", "valid from", "first day", "from date"),
    "until": ("valid to", "valid until", "last day", "till", "to date"),
    "trip": ("vessel", "voyage"),
}
"""Not in `scenarios`, where a study may hold a remark under one of these."""

CHANGES = Table(
    "changes",
    "What differs from the other tables on some days. It always applies, before any scenario.",
    tuple(
        replace(column, synonyms=_MORE_NAMES.get(column.name, column.synonyms))
        for column in SCENARIOS.columns
        if column.name != "scenario"
    ),
    synonyms=("disruptions", "cancellations"),
    most_rows=10_000,
    newer=True,
)

TABLES = (
    LINKS,
    DEPARTURES,
    CALLS,
    CHANGES,
    MODES,
    TRANSFERS,
    RATES,
    CURRENCIES,
    ORDERS,
    NODES,
    SETTINGS,
    WEIGHTS,
    JUDGMENTS,
    SCENARIOS,
)

KNOWN_SETTINGS = (
    Column("currency", "text", "Of all results, such as EUR. Others need an exchange rate."),
    Column(
        "carbon_price_per_tonne",
        "number",
        "The carbon price. Default 0.",
        ("carbon price", "co2 price", "carbon tax"),
        "currency/t",
    ),
    Column("carbon_scope", "text", "Which CO2 pays the carbon price. Default all.", choices=("all", "in use")),
    Column(
        "confidence",
        "number",
        "The least reliability that a route needs. It is not the chance of space. Default 0.8.",
        ("confidence", "confidence level"),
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
        ("normalization",),
        choices=("vector", "minmax"),
    ),
    replace(_ZONE, help="The time zone of nodes that have none, such as Europe/Amsterdam. Default: one clock for all."),
    Column(
        "horizon_days",
        "number",
        "Departures more than so many days after an order is ready are not used. Default 90.",
        ("horizon", "planning horizon"),
        "days",
        most=3660,
        above_zero=True,
    ),
    Column(
        "schedules",
        "text",
        "DCSA vessel schedules to read: JSON files, folders or patterns such as feeds/*.json, by their path from the "
        "study and parted by semicolons. Those in a study's own folder are read anyway.",
        ("vessel schedules", "dcsa schedules", "dcsa"),
    ),
    replace(_WAITING, help="The charge for waiting for a departure, at nodes that have none. Default 0."),
    replace(_FREE_TIME, help="How long cargo waits without charge, at nodes that do not say. Default 0."),
    Column(
        "tonnes_per_teu",
        "number",
        "The cargo in one TEU, for emission factors per tonne-km. Default 10.",
        ("tonnes per teu", "payload"),
        "t/TEU",
        most=50,
        above_zero=True,
    ),
    Column(
        "margin",
        "number",
        "Added to your link, transfer and waiting rates to make the customer's price, such as 12%. Default 0.",
        ("margin", "markup", "mark up"),
        most=1,
    ),
    Column(
        "offer_valid_days",
        "number",
        "For how many days after its date an offer holds. Default 14.",
        ("offer valid", "offer validity", "validity"),
        "days",
        most=3660,
    ),
    Column(
        "offer_terms",
        "text",
        f"Your terms, printed at the foot of the offer. Up to {LONGEST_TERMS:,} characters.",
        ("terms", "terms and conditions"),
    ),
    Column("language", "text", f"Of offers, briefs, notices and statements: {languages.CHOICES}. Default en."),
    Column(
        "ledger",
        "text",
        "Where offers and bookings are kept: a file, by its path from the study, or a PostgreSQL URL. Empty: a file "
        "beside the study, with its name and .ledger.",
    ),
    Column("operator_name", "text", "Your firm, shown on the reports.", ("operator", "company")),
    Column("logo", "text", "A PNG, JPEG or SVG file of up to 200 kB, by its path from the study."),
    Column("accent_colour", "text", "The reports' colour, such as #14507a.", ("accent color", "accent")),
    Column("decimal", "text", "Decides 1,250 and 1.250 where the table itself does not.", choices=("point", "comma")),
    Column("date_order", "text", "Decides 03/04/2027 where the table itself does not.", choices=("dmy", "mdy", "ymd")),
    Column("encoding", "text", "The code page of CSV files that are not Unicode, such as cp1250."),
)
