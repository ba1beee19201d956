"""The MILP and the label search, and the Pareto methods on top of them."""
