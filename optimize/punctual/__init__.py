"""The exact search among the routes that are on time with a stated chance."""
