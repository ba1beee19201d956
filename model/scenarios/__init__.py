"""Scenarios, and the study that each makes."""
