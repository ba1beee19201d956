"""The customer knows the options as A, B and C, in the order in which they are offered."""

from collections.abc import Sequence
from dataclasses import replace
from string import ascii_uppercase

from ..decision import Decision
from .plan import Plan


def letters(names: Sequence[str]) -> dict[str, str]:
    """By the routes' own names, such as R3. A short list has at most 20 options."""
    return dict(zip(names, ascii_uppercase, strict=False))


def letters_of(plan: Plan) -> dict[str, str]:
    return letters([option.name for option in plan.options])


def lettered(plan: Plan) -> Plan:
    """The same plan with its options called by their letters throughout. Other routes keep their names."""
    return _called(plan, letters_of(plan))


def with_both_names(plan: Plan, offered: Sequence[str] = ()) -> Plan:
    """For the operator: A (R3). The options on the offer have the first letters, as the customer sees them."""
    names = dict.fromkeys([*offered, *(option.name for option in plan.options)])
    return _called(plan, {name: f"{letter} ({name})" for name, letter in letters(list(names)).items()})


def _called(plan: Plan, new: dict[str, str]) -> Plan:
    return replace(
        plan,
        pool=replace(plan.pool, called={option.route: new[option.name] for option in plan.options}),
        decision=_renamed(plan.decision, new),
        options=tuple(replace(option, name=new[option.name]) for option in plan.options),
    )


def _renamed(decision: Decision, new: dict[str, str]) -> Decision:
    def called(name: str | None) -> str | None:
        return name and new.get(name, name)

    ranking, firm = decision.ranking, decision.firmness
    table = replace(ranking.table, names=tuple(new.get(name, name) for name in ranking.table.names))
    ranges = (
        replace(one, winner_below=called(one.winner_below), winner_above=called(one.winner_above))
        for one in firm.ranges
    )
    reversals = tuple((new.get(loser, loser), new.get(winner, winner)) for loser, winner in firm.reversals)
    firm = replace(firm, ranges=tuple(ranges), other_winner=called(firm.other_winner), reversals=reversals)
    return replace(decision, ranking=replace(ranking, table=table), firmness=firm)
