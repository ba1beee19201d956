"""Rate sheets and kinds of box for the mixed studies, and their oracle, box by box. Uses no product code."""

from datetime import timedelta
from fractions import Fraction

from listing import NoRateError, exact

KINDS = {
    "boxes_20": ("20DV", 1),
    "boxes_40": ("40DV", 2),
    "40HC": ("40HC", 2),
    "40RF": ("40RF", 2),
    "45HC": ("45HC", 2.25),
}
"""By the orders' columns: the kind, and its TEU."""
_TEU = {name: exact(teu) for name, teu in KINDS.values()}
_LENGTHS = {"20": ["20DV"], "40": ["40DV", "40HC"], "45": ["45HC"]}
_ORDINARY = ("20DV", "40DV", "40HC")
_WAY = ("from", "to", "mode", "service")
_WORTH = {"USD": 0.9, "CNY": 0.125}


def with_rates(tables, random, per_order):
    """Rates turn within the first days, and some end then. No two rows tie."""
    in_boxes, start = "boxes_20" in tables["orders"][0], tables["orders"][0]["departure"].date()
    modes, rates = sorted({row["mode"] for row in tables["links"]}), []

    def amount():
        return random.choice(["{}", "{}", "{} USD", "{}0 CNY"]).format(random.randint(1, 12))

    def by_kind(row):
        kinds = [kind for kind in _TEU if in_boxes and random.random() < 0.7]
        general = [row | {"amount": amount(), "per": random.choice(["TEU", "box"] if in_boxes else ["TEU"])}]
        return [row | {"box": kind, "amount": amount()} for kind in kinds] + (general if random.random() < 0.6 else [])

    def periods(row):
        turn = start + timedelta(random.choice([0, 1, 1, 2, 4]))
        before, after = row | {"valid_to": str(turn - timedelta(1))}, row | {"valid_from": str(turn)}
        return random.choice([[row], [row, after], [before, after], [before, after], [before], [after]])

    for link in tables["links"]:
        way = {name: link[name] for name in _WAY}
        if random.random() < 0.4:
            rates += [row for period in periods(way) for row in by_kind(period)]
        if random.random() < 0.2:
            rates += by_kind(way | {"customer": "Own"})
        if random.random() < 0.2:
            rates.append(way | {"charge": "THC", "amount": random.choice(["incl", "2"]), "per": "TEU"})
        elif per_order and random.random() < 0.2:
            kinds = [{"box": kind} for kind in ("20DV", "40DV")] if in_boxes else [{}]
            rates += [way | kind | {"charge": "THC", "amount": amount(), "per": "order"} for kind in kinds]
    for mode in modes:
        rates += [row | {"amount": f"{random.randint(5, 60)}%"} for row in periods({"mode": mode, "charge": "diesel"})]
    rates += [row for period in periods({"mode": modes[0], "charge": "low water"}) for row in by_kind(period)]
    rates += by_kind({"mode": modes[-1], "customer": "Other"})
    rates.append({"charge": "THC", "amount": 1, "per": "TEU"})
    tables = tables | {
        "rates": rates,
        "currencies": [{"currency": code, "rate": rate} for code, rate in _WORTH.items()],
    }
    orders = [order | {"customer": random.choice(["Own", "Other", "Third"])} for order in tables["orders"]]
    return _with_kinds(tables | {"orders": orders}, random) if in_boxes else tables | {"orders": orders}


def _with_kinds(tables, random):
    def accepting(share):
        lists = ["20 40 45 40RF"] * 4 + ["20, 40", "20 40DV 40RF", "40 45"]
        return lambda row: row | {"accepts": random.choice(lists)} if random.random() < share else row

    def varied(order):
        order = order | {"40HC": 0, "40RF": 0, "45HC": 0}
        if order["boxes_40"]:
            order["boxes_40"] -= 1
            order[random.choice(["40HC", "40HC", "40RF", "45HC"])] = 1
        return order | {"teu": sum(order[column] * teu for column, (_, teu) in KINDS.items())}

    shares = {"modes": 0.8, "links": 0.2, "departures": 0.15}
    accepted = {name: list(map(accepting(share), tables.get(name, []))) for name, share in shares.items()}
    return tables | accepted | {"orders": list(map(varied, tables["orders"]))}


def surcharge_rows(random):
    """For scenarios and changes."""
    charge, value = random.choice([("THC", "+3"), ("THC", "0"), ("THC", "+200%"), ("diesel", "+150%"), ("diesel", "2")])
    return [{"change": "cost", "charge": charge, "value": value}]


def marked(tables):
    """Notes, before they are filled in, which rates the links and departures have typed themselves."""
    if "rates" not in tables:
        return
    for row in tables["links"]:
        row |= {"edits": (), "on_tariff": "cost_per_teu" not in row}
    for row in tables.get("departures", []):
        row |= {"edits": (), "own": [name for name in ("cost_per_teu", "cost_per_20", "cost_per_40") if name in row]}


def boxes_in(cargo):
    """Each kind with its number and TEU; for an order in TEU alone, no kind."""
    boxes = [(kind, exact(cargo[column]), _TEU[kind]) for column, (kind, _) in KINDS.items() if cargo.get(column)]
    return boxes or [(None, exact(cargo["teu"]), 1)]


def single_boxes(order):
    none = {column: 0 for column in KINDS if column in order}
    return [order | none | {column: 1, "teu": KINDS[column][1]} for column in none for _ in range(int(order[column]))]


def handling_cost(row, per_teu, cargo):
    total = 0
    for kind, number, teu in boxes_in(cargo):
        rates = [per_teu * teu] if per_teu is not None else []
        if kind == "45HC":
            rates += [exact(row["cost_per_40"]) * teu / 2] if "cost_per_40" in row else []
        elif kind and f"cost_per_{kind[:2]}" in row:
            rates = [exact(row[f"cost_per_{kind[:2]}"])]
        if not rates:
            raise NoRateError
        total += number * rates[0]
    return max(exact(row.get("minimum_cost", 0)), exact(row.get("cost_per_order", 0)) + total)


def leg_price(tables, step, cargo, day):
    """The leg's base price, and its surcharges by name."""
    mode = next(row for row in tables["modes"] if row["mode"] == step["mode"])
    listed = (step.get("accepts") or mode.get("accepts") or "").replace(",", "").split()
    accepted = [kind for word in listed for kind in _LENGTHS.get(word, [word])]
    on_way = [row for row in tables["rates"] if all(row.get(name, step[name]) == step[name] for name in _WAY)]
    rows = [row for row in on_way if row.get("customer", cargo["customer"]) == cargo["customer"]]
    rows = [row for row in rows if row.get("valid_from", "") <= str(day) <= row.get("valid_to", "9")]
    is_named = any(row.keys() >= {"from", "to"} and row.keys().isdisjoint({"customer", "charge"}) for row in on_way)
    was_set = any(charge is None and value[0].isdigit() for charge, value in step["edits"])
    barred = is_named and step["on_tariff"] and not was_set and "cost_per_teu" not in step.get("own", ())
    bases, per_box, per_order = 0, {}, {}
    for kind, number, teu in boxes_in(cargo):
        if kind and accepted and kind not in accepted:
            raise NoRateError
        takes_general = kind in (None, *_ORDINARY, *accepted)
        base = _base(step, _counting(rows, None, kind, takes_general), kind, teu, takes_general, barred)
        bases += number * base
        for charge in {row["charge"] for row in rows if "charge" in row}:
            if row := _counting(rows, charge, kind, True):
                each, once = _amount(row, teu, base, step["edits"], charge)
                per_box[charge] = per_box.get(charge, 0) + number * each
                per_order[charge] = max(per_order.get(charge, 0), once)
    price = max(exact(step.get("minimum_cost", 0)), exact(step.get("cost_per_order", 0)) + bases)
    return price, {charge: per_box[charge] + per_order[charge] for charge in per_box}


def _counting(rows, charge, kind, takes_general):
    nearness = {kind: 2} | ({"40DV": 1} if kind == "40HC" else {}) | ({None: 0} if takes_general else {})
    fitting = [row for row in rows if row.get("charge") == charge and row.get("box") in nearness]

    def rank(row):
        return "customer" in row, len(row.keys() & _WAY), nearness[row.get("box")], row.get("valid_from", "")

    return max(fitting, key=rank, default=None)


def _base(step, row, kind, teu, takes_general, barred):
    columns = {f"cost_per_{kind[:2]}": 1} if kind in _ORDINARY else {}
    columns |= {"cost_per_teu": teu} if takes_general else {}
    typed = [(name, exact(step[name]) * times) for name, times in columns.items() if name in step]
    if row:
        own = [rate for name, rate in typed if name in step.get("own", ())]
        return own[0] if own else _amount(row, teu, 0, step["edits"], None)[0]
    if not (plain := [rate for name, rate in typed if not (barred and name == "cost_per_teu")]):
        raise NoRateError
    return plain[0]


def _amount(row, teu, base, edits, charge):
    """For one box, and once for the order."""
    figure, _, currency = str(row["amount"]).replace("incl", "0").partition(" ")
    each, once = exact(figure.rstrip("%")) * exact(_WORTH.get(currency, 1)), Fraction(0)
    if figure.endswith("%"):
        each *= base / 100
    elif row.get("per") == "order":
        each, once = once, each
    elif row.get("per") == "TEU":
        each *= teu
    for value in (value for name, value in edits if name == charge):
        if value.endswith("%"):
            each, once = (part * (1 + exact(value[:-1]) / 100) for part in (each, once))
        else:
            each, once = (each + teu * exact(value), once) if value[0] in "+-" else (teu * exact(value), 0)
    return each, once
