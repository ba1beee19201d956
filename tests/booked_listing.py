"""The oracle for bookings: a listing of every route, once some departures have less room. Uses no product code."""

from datetime import UTC, datetime

from listing import exact, fuzzy
from timed_listing import Listing


def sailings_of(listing, leg):
    """Those that a leg in JSON may be."""
    departs = datetime.fromisoformat(leg["departs"])
    way = [leg[name] for name in ("from", "to", "mode", "service")]
    return [
        one
        for one in listing.sailings
        if one.instant == departs.replace(tzinfo=departs.tzinfo or UTC)
        and [one.row[name] for name in ("from", "to", "mode", "service")] == way
    ]


def less_booked(listing: Listing, booked, teu):
    """Takes the TEU off these sailings, off all on the same vehicle, and off their stretches."""

    def vehicle(one):
        return (one.row["trip"], one.row["from"], one.instant) if one.row.get("trip") else id(one)

    def less(row):
        if not (capacity := fuzzy(row, "capacity")):
            return row
        left = {
            f"capacity_{end}": max(0, one - exact(teu))
            for end, one in zip(("min", "likely", "max"), capacity, strict=True)
        }
        return {name: value for name, value in row.items() if "capacity" not in name} | left

    vehicles = set(map(vehicle, booked))
    stretches = {tuple(stretch["of"]) for one in booked for stretch in one.row.get("stretches", [])}
    for at, one in enumerate(listing.sailings):
        if "stretches" in one.row:
            own = [less(stretch) if tuple(stretch["of"]) in stretches else stretch for stretch in one.row["stretches"]]
            listing.sailings[at] = one._replace(row=one.row | {"stretches": own})
        elif vehicle(one) in vehicles:
            listing.sailings[at] = one._replace(row=less(one.row))
    return listing
