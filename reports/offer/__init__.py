"""The offer: the one page that the customer gets first."""
