"""Doors and avoiding for the mixed studies, and their oracle: each door's links typed out. Uses no product code."""

from math import asin, cos, radians, sin, sqrt

PLACES = {"50.01, 8.02": "Europe/Berlin", "50.02, 8.01": "Europe/Berlin", "49.99, 8.03": "Europe/Berlin"}
"""A few km apart, like the nodes, since the links of these studies are that short."""


def straight_km(first, second):
    (lat1, lon1), (lat2, lon2) = map(radians, first), map(radians, second)
    haversine = sin((lat2 - lat1) / 2) ** 2 + cos(lat1) * cos(lat2) * sin((lon2 - lon1) / 2) ** 2
    return 2 * 6371.0088 * asin(sqrt(haversine))


def with_doors(tables, random):
    """Orders start, end or both at doors, which some share, and of which one may be both a start and an end."""
    names = sorted({row[end] for row in tables["links"] for end in ("from", "to")})
    known = {row["node"]: row for row in tables.get("nodes", [])}
    nodes = [
        known.get(name, {"node": name})
        | {"lat": round(random.uniform(49.98, 50.03), 4), "lon": round(random.uniform(7.99, 8.05), 4)}
        | ({"doors": "no"} if random.random() < 0.25 else {})
        for name in names
    ]
    modes = [
        row | {"detour": 1.25, "door_km": random.choice([2, 3.5]), "direct_km": random.choice([None, 2.5, 9])}
        if "cost_per_teu_km" in row and random.random() < 0.6
        else row
        for row in tables["modes"]
    ]
    if not any("door_km" in row for row in modes):
        return tables
    orders = []
    for number, order in enumerate(tables["orders"]):
        origin, destination = random.sample(sorted(PLACES), 2)
        ends = [{"origin": origin}, {"destination": destination}, {"origin": origin, "destination": destination}]
        orders.append(order | random.choice([*ends, {}] if number else ends))
    return tables | {"nodes": nodes, "modes": modes, "orders": orders}


def doors_typed_out(tables, avoid):
    """As a clerk would: a node for each door, and a row for each link. `only_for` marks a direct one."""
    tables = tables | {"orders": [order | {"avoid": avoid or ()} for order in tables["orders"]]}
    place = {row["node"]: (row["lat"], row["lon"]) for row in tables.get("nodes", []) if "lat" in row}
    serving = [row["node"] for row in tables.get("nodes", []) if "lat" in row and row.get("doors") != "no"]
    place |= {door: tuple(map(float, door.split(","))) for door in PLACES}
    links, doors = {}, set()
    for order in tables["orders"]:
        origin, destination = ends = order["origin"], order["destination"]
        doors |= PLACES.keys() & ends
        for mode in (row for row in tables["modes"] if "door_km" in row and PLACES.keys() & ends):
            ways = [(origin, node) for node in serving if origin in PLACES]
            ways += [(node, destination) for node in serving if destination in PLACES]
            for way, reach in (*((way, mode["door_km"]) for way in ways), (ends, mode["direct_km"])):
                if reach and (km := straight_km(*map(place.get, way))) <= reach:
                    row = {"from": way[0], "to": way[1], "mode": mode["mode"], "service": ""}
                    row |= {"distance_km": km * mode["detour"]} | ({"only_for": ends} if way is ends else {})
                    links.setdefault((*way, mode["mode"]), row)
    if not doors:
        return tables
    is_zoned = any("timezone" in row for row in tables["nodes"])
    nodes = [{"node": door} | ({"timezone": PLACES[door]} if is_zoned else {}) for door in sorted(doors)]
    return tables | {"links": [*tables["links"], *links.values()], "nodes": [*tables["nodes"], *nodes]}


def something_to_avoid(tables, random):
    row = random.choice(tables["links"])
    return random.choice([row["service"], row["service"], row["mode"], "B", "C" if row["to"] == "C" else "B"])


def may_take(row, order):
    """Whether a link is open to an order, whatever its room."""
    ends = order["origin"], order["destination"]
    if order.get("avoid", ()) in (row["from"], row["to"], row["mode"], row.get("service")):
        return False
    return row.get("only_for", ends) == ends and (row["to"] not in PLACES or row["to"] == order["destination"])
