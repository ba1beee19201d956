"""The job `allocate`: all orders together, on the space there is."""
