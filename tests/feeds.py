"""Invented DCSA schedules, in the shape of either standard."""

import json


def at(day, hour=12):
    return f"2027-03-{day:02}T{hour:02}:00:00+01:00"


def stamp(event, kind, time):
    return {"eventTypeCode": event, "eventClassifierCode": kind, "eventDateTime": time}


def cutoffs(**times):
    return [{"cutOffDateTimeCode": code, "cutOffDateTime": time} for code, time in times.items()]


def call(port, day, *stamps, voyage="7N", **more):
    """It is planned to arrive at 06:00 and to leave at 18:00."""
    planned = [stamp("ARRI", "PLN", at(day, 6)), stamp("DEPA", "PLN", at(day, 18))] if day else []
    return {
        "transportCallReference": f"{voyage}-{port}",
        "carrierImportVoyageNumber": voyage,
        "location": {"UNLocationCode": port},
        "timestamps": [*stamps, *planned],
    } | more


def commercial(*calls, name="HERON", imo="9000013", dummy=False):
    return {"vessel": {"vesselIMONumber": imo, "name": name}, "isDummyVessel": dummy, "transportCalls": list(calls)}


def operational(*calls, name="HERON", imo="9000013", dummy=False):
    return {"vesselIMONumber": imo, "vesselName": name, "isDummyVessel": dummy, "transportCalls": list(calls)}


def service(*vessels, code="NS1"):
    return {"carrierServiceName": "North Sea", "carrierServiceCode": code, "vesselSchedules": list(vessels)}


def feed(*vessels):
    return json.dumps([service(*vessels)])
