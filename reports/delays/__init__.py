"""What `delays` makes of a record of trips."""
