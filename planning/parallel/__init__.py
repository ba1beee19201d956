"""Many orders at once: helper processes, a Dask cluster, and the journal that lets a run resume."""
