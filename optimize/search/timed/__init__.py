"""The label search where time counts: timetables, deadlines, handling at the ends, and time as an objective."""
