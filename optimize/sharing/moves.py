"""The kernel of annealing: a unit takes another option, and those that are in its way take the best that is left.

It runs as Python or under Numba, as the search's kernels do, and draws its own random numbers, so that both agree.
"""

from typing import NamedTuple

from ..search.backend import Array

MOST_MOVED = 8
"""Units in one move."""
_CHAIN = 6
"""While fewer are moving, a unit that finds no room may push out others in its turn."""
_MODULUS, _MULTIPLIER = 2**31 - 1, 48271  # Park and Miller's generator.


class Options(NamedTuple):
    """What a unit can do: take a column, or stay behind. It then stands on *rows*: its lot's first, then its limits."""

    teu: Array
    kg: Array
    first_entry: Array
    """Where each option's rows start in `row`, and where the last one's end."""
    row: Array
    """By entry."""
    option: Array
    """By entry."""
    first_seat: Array
    """Where each row's entries start in `Seating.entry`. For a lot, also its options in `Round.ranked`."""


class Seating(NamedTuple):
    """A plan, as it changes."""

    units: Array
    """By option."""
    left: Array
    """The room on each row that is a limit."""
    taken: Array
    """By row: how many of its options are in use. Their entries come first."""
    entry: Array
    """By seat."""
    seat: Array
    """By entry."""
    leaving: Array
    joining: Array
    """The options of the move that is being tried."""


class Round(NamedTuple):
    value: Array
    """By option."""
    ranked: Array
    """Each lot's options, from the lowest value."""
    tried: Array
    """The option with which each move begins."""
    allowed: Array
    """By how much each move may raise the plan's value."""
    kg_left: float
    seed: int


def make_moves(options: Options, seating: Seating, this: Round) -> None:
    first_entry, row, first_seat = options.first_entry, options.row, options.first_seat
    leaving, joining, value, ranked = seating.leaving, seating.joining, this.value, this.ranked
    random, kg_left = this.seed, this.kg_left
    for move in range(len(this.tried)):
        wanted = this.tried[move]
        lot = row[first_entry[wanted]]
        random = random * _MULTIPLIER % _MODULUS
        leaving[0] = _one_on(options, seating, lot, random)
        if leaving[0] == wanted:
            continue
        # What the move may still cost, if each unit that waits for a place were to get its lot's best.
        spare = this.allowed[move] + value[leaving[0]] - value[ranked[first_seat[lot]]]
        _load(options, seating, leaving[0], -1)
        out, placed = 1, 0
        while placed < out:
            lot = row[first_entry[leaving[placed]]]
            least = value[ranked[first_seat[lot]]]
            if placed:
                wanted = _best_fit(options, seating, this, lot, least + spare)
                if wanted < 0 and out < _CHAIN:
                    random = random * _MULTIPLIER % _MODULUS
                    wanted = _one_within(options, this, lot, least + spare, random)
                    if wanted == leaving[placed]:
                        break
            if wanted < 0 or value[wanted] > least + spare:
                break
            spare -= value[wanted] - least
            _load(options, seating, wanted, 1)
            joining[placed] = wanted
            placed += 1
            for entry in range(first_entry[wanted] + 1, first_entry[wanted + 1]):
                while seating.left[row[entry]] < 0 and spare >= 0:
                    random = random * _MULTIPLIER % _MODULUS
                    other = _one_to_leave(options, seating, row[entry], random, out)
                    if other < 0:
                        spare = -1.0
                    else:
                        _load(options, seating, other, -1)
                        leaving[out] = other
                        out += 1
                        spare += value[other] - value[ranked[first_seat[row[first_entry[other]]]]]
            if spare < 0:
                break
        more_kg = 0.0
        for at in range(placed):
            more_kg += options.kg[joining[at]] - options.kg[leaving[at]]
        if placed == out and spare >= 0 and more_kg <= kg_left:
            kg_left -= more_kg
            for at in range(out):
                _count(options, seating, leaving[at], -1)
                _count(options, seating, joining[at], 1)
        else:
            for at in range(placed):
                _load(options, seating, joining[at], -1)
            for at in range(out):
                _load(options, seating, leaving[at], 1)


def _one_on(options: Options, seating: Seating, row: int, random: int) -> int:
    return int(options.option[seating.entry[options.first_seat[row] + random % seating.taken[row]]])


def _one_to_leave(options: Options, seating: Seating, row: int, random: int, out: int) -> int:
    """An option on this row with a unit that is not yet moving, or -1."""
    if out < MOST_MOVED:
        for turn in range(seating.taken[row]):
            other = _one_on(options, seating, row, random + turn)
            staying = seating.units[other]
            for at in range(out):
                if seating.leaving[at] == other:
                    staying -= 1
            if staying > 0:
                return other
    return -1


def _best_fit(options: Options, seating: Seating, this: Round, lot: int, ceiling: float) -> int:
    """The lot's best option that has room, or -1 if none is within the ceiling."""
    for rank in range(options.first_seat[lot], options.first_seat[lot + 1]):
        option: int = this.ranked[rank]
        if this.value[option] > ceiling:
            break
        entry, end = options.first_entry[option] + 1, options.first_entry[option + 1]
        while entry < end and seating.left[options.row[entry]] >= options.teu[option]:
            entry += 1
        if entry == end:
            return option
    return -1


def _one_within(options: Options, this: Round, lot: int, ceiling: float, random: int) -> int:
    """One of the lot's options that is within the ceiling, whether or not it has room."""
    first = end = options.first_seat[lot]
    while end < options.first_seat[lot + 1] and this.value[this.ranked[end]] <= ceiling:
        end += 1
    return int(this.ranked[first + random % max(end - first, 1)])


def _load(options: Options, seating: Seating, option: int, units: int) -> None:
    for entry in range(options.first_entry[option] + 1, options.first_entry[option + 1]):
        seating.left[options.row[entry]] -= units * options.teu[option]


def _count(options: Options, seating: Seating, option: int, units: int) -> None:
    """One unit more or less. An option that comes into use, or goes out of it, changes its seat on each of its rows."""
    seating.units[option] += units
    if seating.units[option] != max(units, 0):
        return
    for entry in range(options.first_entry[option], options.first_entry[option + 1]):
        row = options.row[entry]
        old, new = seating.seat[entry], options.first_seat[row] + seating.taken[row] + min(units, 0)
        other = seating.entry[new]
        seating.entry[old], seating.seat[other] = other, old
        seating.entry[new], seating.seat[entry] = entry, new
        seating.taken[row] += units
