"""Calls and dated changes for the mixed studies, and their oracle: every departure as a row. Uses no product code."""

from copy import deepcopy
from datetime import datetime, timedelta

from edits import NARROWING, edit, edited, matches

from studies import capacity, link
from timed_listing import Listing

_TIME = "%Y-%m-%d %H:%M"


def with_vessels(tables, random):
    """Two vessels of one service. They may call twice at a port, omit one, and call where no link leads."""
    nodes, mode = sorted({row[end] for row in tables["links"] for end in ("from", "to")}), tables["links"][0]["mode"]
    calls, pairs = [], set()
    for vessel in ("Una", "Vera"):
        ports = ["A", *random.choices([*nodes, "Elsewhere"], k=random.randint(1, 3)), "Z"]
        pairs |= {(start, end) for at, start in enumerate(ports) for end in ports[at + 1 :] if start != end}
        now = tables["orders"][0]["departure"] + timedelta(hours=random.choice([5, 29]))
        for port in ports:
            leaves, low = now + timedelta(hours=random.choice([0, 6])), random.randint(3, 9)
            call = {"vessel": vessel, "mode": mode, "service": "loop", "node": port}
            call |= {"arrives": f"{now:{_TIME}}", "departs": f"{leaves:{_TIME}}"}
            call |= {"closes": f"{leaves - timedelta(hours=7):{_TIME}}"} if random.random() < 0.3 else {}
            call |= capacity(low, low + random.randint(0, 3), random.randint(12, 16)) if random.random() < 0.6 else {}
            calls.append(call | ({"omitted": "yes"} if port not in "AZ" and random.random() < 0.2 else {}))
            now = leaves + timedelta(hours=random.choice([12, 20]))
    sold = [pair for pair in sorted(pairs) if "Elsewhere" not in pair and (pair == ("A", "Z") or random.random() < 0.6)]
    links = [link(*pair, mode, random.randint(1, 4), service="loop") for pair in sold]
    random.shuffle(calls)
    return tables | {"links": tables["links"] + links, "calls": calls}


def with_voyages(tables, random):
    """Some trips become voyages, and some placeholders."""

    def renamed(row):
        own = random.choice([{"voyage": row["trip"]}, {"voyage": "TBN"}, {"trip": "-"}, {"trip": row["trip"]}])
        return {name: value for name, value in row.items() if name != "trip"} | own

    return tables | {"departures": [renamed(row) if "trip" in row else row for row in tables.get("departures", [])]}


def written_out(tables):
    """`tables` are spelled out. Each departure of the coming weeks gets a whole row under `sailings`."""
    tables, first = deepcopy(tables), tables["orders"][0]
    horizon = {row["setting"]: row["value"] for row in tables["settings"]}.get("horizon_days", 90)
    longer = tables | {"settings": [*tables["settings"], {"setting": "horizon_days", "value": horizon + 3}]}
    clock = Listing(longer, first | {"departure": first["departure"] - timedelta(1)})
    timetabled, sailings = {row["service"] for row in (*tables.get("departures", []), *tables.get("calls", []))}, []
    for one in (one for one in clock.sailings if one.leaves is not None):
        row = {name: value for name, value in one.row.items() if name not in ("days", "arrives", "trip")}
        name = one.row.get("trip", one.row.get("voyage"))
        if name not in (None, "-", "TBN"):
            row |= {"trip": name if "trip" in one.row else (name, row["service"]), "names": [name]}
        sailings.append(
            row | {"departs": f"{clock.local(one.instant, row['from']):{_TIME}}", "time_h": float(one.hours)}
        )
    for row in (row for row in tables["links"] if row["service"] == "loop"):
        sailings += _over_calls(row, tables.get("calls", []), clock)
    tables["links"] = [row | {"is_written_out": row["service"] in timetabled} for row in tables["links"]]
    return tables | {"sailings": sailings, "departures": []}


def _over_calls(link, calls, clock):
    for vessel in sorted({call["vessel"] for call in calls}):
        own = sorted((call for call in calls if call["vessel"] == vessel), key=lambda call: call["arrives"])
        served = [at for at, call in enumerate(own) if "omitted" not in call]
        for first in (at for at in served if own[at]["node"] == link["from"]):
            if (last := next((at for at in served if at > first and own[at]["node"] == link["to"]), None)) is None:
                continue
            leaves, closes, arrives = (
                clock.hour(datetime.fromisoformat(own[at].get(name, own[at]["departs"])), own[at]["node"])
                for at, name in ((first, "departs"), (first, "closes"), (last, "arrives"))
            )
            stretches = [
                {"of": (vessel, own[at]["node"], own[at]["departs"])}
                | {
                    name: value
                    for name, value in (own[at] if "capacity_max" in own[at] else link).items()
                    if "capacity" in name
                }
                for at in range(first, last)
            ]
            row = {name: value for name, value in link.items() if "capacity" not in name}
            times = {
                "departs": own[first]["departs"],
                "cutoff_h": float(leaves - closes),
                "time_h": float(arrives - leaves),
            }
            yield row | times | {"stretches": stretches, "names": [vessel]}


def dated_rows(tables, random):
    """`tables` are written out. Each row reaches something, mostly in the first days."""
    start, rows = tables["orders"][0]["departure"].date(), []
    values = {"cost": ["-70%", "+20"], "time": ["+3"], "capacity": ["-50%", "3"], "emission": ["-90%", "+400%"]}
    soon = sorted((row for row in tables["sailings"] if row["departs"] > str(start)), key=lambda row: row["departs"])[
        :6
    ]
    for _ in range(random.randint(1, 3)):
        change = random.choice(list(values))
        if soon and random.random() < 0.7:
            one, change = random.choice(soon), random.choice([change, "cancelled"])
            day = datetime.fromisoformat(one["departs"]).date()
            when = [{"on": str(day)}, {"on": one["departs"]}, {"on": str(day), "until": str(day + timedelta(2))}]
            where = [{}, {"from": one["from"], "to": one["to"]}, *({"trip": name} for name in one.get("names", []))]
            row = random.choice(when) | random.choice(where)
        else:
            on_demand = [row for row in tables["links"] if not row["is_written_out"]]
            if not on_demand:
                continue
            day = str(start + timedelta(random.choice([0, 0, 1])))
            row = {random.choice(["on", "until"]): day} | random.choice(
                [{}, {"service": random.choice(on_demand)["service"]}]
            )
        rows.append(
            {"change": change, **row} | ({} if change == "cancelled" else {"value": random.choice(values[change])})
        )
    return rows


def on_each_day(tables, rows):
    """Written-out tables with these rows applied. Under `by_day` stands what each order finds on its day."""
    days = sorted({order["departure"].date() for order in tables["orders"]})
    by_day = {day: _edited_on(tables, rows, str(day)) for day in days}
    return by_day[days[0]] | {"by_day": by_day}


def _edited_on(tables, rows, day):
    for row in rows:
        on = row.get("on", "")
        first, last = on[:10], row.get("until", on[:10] or "9")
        is_for_departures = row["change"] == "cancelled" or "trip" in row or len(on) > 10
        tables = edited(tables, [row]) if first <= day <= last and not is_for_departures else deepcopy(tables)
        for one in tables["sailings"] if row["change"] not in ("handling_cost", "volume") else ():
            in_time = first <= one["departs"][:10] <= last and one["departs"].endswith(on[10:])
            if matches(one, row) and in_time and row.get("trip") in (None, *one.get("names", [])):
                _edit_sailing(one, row)
    return tables


def _edit_sailing(one, row):
    if row["change"] == "carbon_price":
        one |= {"carbon_price": float(row["value"])} if row.keys() & NARROWING else {}
    elif row["change"] == "cancelled":
        one |= capacity(0, 0, 0) | {"is_cancelled": True}
    elif row["change"] != "capacity":
        edit(one, row["change"], row["value"], is_whole=True, charge=row.get("charge"))
    elif "is_cancelled" not in one:
        for part in one.get("stretches", [one]):
            edit(part, "capacity", row["value"], is_whole=True)
