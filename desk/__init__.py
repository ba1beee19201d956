"""The desk: a page in the browser and JSON routes, as a thin layer over the Python API."""
