"""The job `compare`: the study as it stands, and each scenario beside it."""
