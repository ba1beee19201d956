"""DCSA vessel schedules (Commercial Schedules 1.0, Operational Vessel Schedules 3.0), read as calls."""
