"""Timetables, their departures written out, and the rule for time."""
