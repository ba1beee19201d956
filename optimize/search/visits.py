"""Each label's bit set of the tracked nodes and spaces that it has passed."""

from .backend import Array

BITS = 62
"""Per word. Fewer than 64, so that Python's integers and machine words agree."""


def words_for(bits: int) -> int:
    return -(-bits // BITS)


def within(visited: Array, words: int, compared: int, inner: int, outer: int) -> bool:
    """Whether one label's set is part of another's, in the first `compared` of their words."""
    word = 0
    while word < compared and not visited[inner * words + word] & ~visited[outer * words + word]:
        word += 1
    return word == compared


def inherit(visited: Array, words: int, label: int, parent: int) -> None:
    for word in range(words):
        visited[label * words + word] = visited[parent * words + word]


def mark(visited: Array, words: int, label: int, bit: int) -> bool:
    """Sets a bit, unless it is negative, and tells whether it was set before."""
    if bit < 0:
        return False
    at = label * words + bit // BITS
    before = visited[at] >> (bit % BITS) & 1
    visited[at] |= 1 << (bit % BITS)
    return bool(before)
