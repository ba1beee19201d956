"""A module for each command: its function, with the flags as keywords, and its result.

Each solving function takes a Study or the path of one, and the keywords `measure`, `engine`, `time_limit`,
`label_limit`, `verify`, `scenario` and `progress`. Those for one order also take `origin`, `destination`, `teu` or
`containers`, `departure`, `window_start`, `window_end` and `customer`.
"""
