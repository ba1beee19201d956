"""Each label's bit set of the tracked nodes and spaces that it has passed."""

BITS = 62
"""Per word. Fewer than 64, so that Python's integers and machine words agree."""


def words_for(bits: int) -> int:
    return -(-bits // BITS)
