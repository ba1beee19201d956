"""The oracle for scenarios: random rows, and the same changes typed into a study's own tables. Uses no product code."""

from copy import deepcopy
from random import Random

from rate_studies import KINDS, marked

from listing import fuzzy, link_figures

PARTS = ("min", "likely", "max")
NARROWING = {"mode", "service", "from", "to", "node"}
RATES = {"cost_per_teu": 1, "cost_per_20": 1, "cost_per_40": 2}
"""With the TEU that each is for."""


def spelled_out(tables):
    """Every link in one direction, with its own rate, time and factor."""
    tables = deepcopy(tables)
    marked(tables)
    modes, links = {row["mode"]: row for row in tables["modes"]}, []
    for row in tables["links"]:
        rate, _, hours = link_figures(row, modes)
        row |= {"time_h": float(hours)} | ({} if rate is None else {"cost_per_teu": float(rate)})
        if "emission_per_teu" not in row:
            factor = fuzzy(row, "emission") or fuzzy(modes[row["mode"]], "emission")
            row.pop("emission", None)
            row |= {f"emission_{part}": float(value) for part, value in zip(PARTS, factor, strict=True)}
        is_two_way = row.pop("two_way", None)
        links += [row, row | {"from": row["to"], "to": row["from"]}] if is_two_way else [row]
    return tables | {"links": links}


def random_rows(tables, seed):
    """Each matches something, and none takes a value below zero."""
    random, rows = Random(seed), []
    values = {
        "cost": ["-15%", "+40%", "+20", "4"],
        "time": ["+3", "5"] + ["+50%", "-25%"] * all("arrives" not in row for row in tables.get("departures", [])),
        "capacity": ["-25%", "+50%", "+2", "-3", "0", "11"],
        "emission": ["-50%", "+10%", "+0.25", "0.5"],
        "handling_cost": ["-50%", "+7", "3"],
        "volume": ["+100%"] + ["-25%", "+1.5", "6"] * ("boxes_20" not in tables["orders"][0]),
        "carbon_price": ["+300", "2000"],
    }
    for change in random.choices(list(values), [3, 3, 3, 3, 2, 2, 2], k=random.randint(1, 4)):
        link = random.choice(tables["links"])
        where = {name: link[name] for name in ("mode", "service", "from", "to") if random.random() < 0.25}
        if change in ("volume", "carbon_price"):
            where = {}
        elif change == "handling_cost":
            usable = [(row, node) for row in tables["transfers"] for node in nodes_with(tables, row)]
            if not usable:
                continue
            row, node = random.choice(usable)
            modes = [row[side] for side in ("from_mode", "to_mode") if row[side] not in ("origin", "destination")]
            where = random.choice([{}, {"node": node}, {"mode": modes[0]}, {"node": node, "mode": modes[-1]}])
        elif random.random() < 0.2:
            where["node"] = link["to"]
        rows.append({"scenario": "s", "change": change, "value": random.choice(values[change]), **where})
    return rows or [{"scenario": "s", "change": "cost", "value": "+5%"}]


def nodes_with(tables, transfer):
    """Where the links allow this transfer."""
    links = tables["links"]
    every = {row[end] for row in links for end in ("from", "to")}
    came = (
        every if transfer["from_mode"] == "origin" else {r["to"] for r in links if r["mode"] == transfer["from_mode"]}
    )
    goes = (
        every
        if transfer["to_mode"] == "destination"
        else {r["from"] for r in links if r["mode"] == transfer["to_mode"]}
    )
    return sorted(node for node in came & goes if transfer.get("node") in (None, node))


def edited(tables, rows):
    """`tables` are spelled out."""
    tables = deepcopy(tables)
    for row in rows:
        change, value = row["change"], row["value"]
        if change == "volume":
            for order in tables["orders"]:
                order |= {name: after(order[name], value) for name in ("teu", *KINDS) if name in order}
        elif change == "carbon_price" and row.keys() & NARROWING:
            for step in filter(lambda step, row=row: matches(step, row), tables["links"]):
                step["carbon_price"] = float(value)
        elif change == "carbon_price":
            settings = {one["setting"]: one["value"] for one in tables["settings"]}
            settings["carbon_price_per_tonne"] = after(settings["carbon_price_per_tonne"], value)
            tables["settings"] = [{"setting": name, "value": given} for name, given in settings.items()]
        else:
            for table in ("links", "departures") * (change != "handling_cost"):
                for step in filter(lambda step, row=row: matches(step, row), tables.get(table, [])):
                    edit(step, change, value, is_whole=table == "links", charge=row.get("charge"))
            narrowed = row.keys() & {"service", "from", "to"} or ("mode" in row and "node" not in row)
            shared = change == "capacity" or (change == "emission" and "%" in value)
            for step in transfers_for(tables, row) if change == "handling_cost" or (shared and not narrowed) else ():
                edit(step, change, value, is_whole=True)
    return tables


def after(old, value, teu=1):
    if value.endswith("%"):
        return round(old * (1 + float(value[:-1]) / 100), 12)
    return round(max(0, old + teu * float(value)), 12) if value[0] in "+-" else float(value)


def matches(step, row):
    fits = all(step[name] == row[name] for name in ("mode", "service", "from", "to") if name in row)
    return fits and row.get("node", step["to"]) in (step["from"], step["to"])


def transfers_for(tables, row):
    """First each node gets a row of its own for each general one, with nothing left to inherit."""
    nodes = sorted({link[end] for link in tables["links"] for end in ("from", "to")})
    own = {}
    for step in sorted(tables["transfers"], key=lambda step: "node" in step):
        for node in [step["node"]] if "node" in step else nodes:
            key = node, step["from_mode"], step["to_mode"]
            own[key] = own.get(key, {}) | step | {"node": node}
    tables["transfers"] = list(own.values())
    return [
        step
        for (node, *modes), step in own.items()
        if row.get("node", node) == node and row.get("mode", modes[0]) in modes
    ]


def edit(step, change, value, is_whole, charge=None):
    """A departure that is not whole takes from its link what it does not say."""
    sets, is_share = value[0].isdigit(), value.endswith("%")
    if change == "cost" and "edits" in step:
        step["edits"] += ((charge, value),)
    if charge:
        return
    if change in ("cost", "handling_cost"):
        if change == "handling_cost" and not step.keys() & RATES.keys():
            step["cost_per_teu"] = 0
        names = RATES | (dict.fromkeys(["cost_per_order", "minimum_cost"], 1) if is_share else {})
        step |= {name: after(step[name], value, teu) for name, teu in names.items() if name in step}
        if sets:
            step |= {"cost_per_teu": float(value)}
            step.pop("cost_per_20", None), step.pop("cost_per_40", None)
    elif change in ("on_time", "delay"):
        step["delay_h" if change == "delay" else change] = float(value)
    elif change == "time":
        if "arrives" in step and not sets:
            step["arrives"] = f"{int(step['arrives'][:2]) + 3:02}{step['arrives'][2:]}".replace("24:00 +1", "00:00 +2")
        elif sets or "time_h" in step:
            step["time_h"] = after(step.get("time_h"), value)
            step.pop("arrives", None)
    elif change == "capacity":
        if "capacity_max" in step or (sets and is_whole):
            step |= {f"capacity_{part}": after(step.get(f"capacity_{part}"), value) for part in PARTS}
    elif "emission_per_teu" in step:
        km = step["distance_km"]
        step["emission_per_teu"] = km * after(step["emission_per_teu"] / km, value)
    else:
        step |= {name: after(old, value) for name, old in step.items() if name.startswith("emission")}


def charged(tables, general, by_mode):
    """Spelled-out tables in which each route's kg are its carbon charge."""
    tables = deepcopy(tables)
    for step in (*tables["links"], *tables["transfers"]):
        price = by_mode.get(step.get("mode"), general)
        step |= {name: round(old * price / 1000, 12) for name, old in step.items() if name.startswith("emission")}
        if step.get("emission_per_teu") == 0:
            step["emission"] = 0
    return tables
