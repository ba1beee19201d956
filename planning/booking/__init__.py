"""Keeping offers, checking bookings against today's network, and planning broken ones anew."""
