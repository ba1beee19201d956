"""The NSGA-II engine: good routes where the exact engines stall, and no proof."""
