"""Maps, offline: a frame, the land behind it, and routes and names on top."""
