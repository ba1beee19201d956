"""The towns of the world, offline, and what a typed name may mean among them."""
