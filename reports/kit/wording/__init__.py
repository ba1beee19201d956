"""Sentences that several reports share. Jobs give figures and causes, and no words."""
