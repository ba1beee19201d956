"""How a ranking came about, and how firm it is."""

from collections.abc import Iterable, Sequence

from ....mcdm.firmness import DRAWS
from ....mcdm.judgments import ACCEPTABLE_RATIO, Priorities
from ....model.errors import Fault
from ....model.study import Preferences
from ....planning.decision import Decision
from ..language.speaking import marked, number, say
from . import phrases
from .phrases import listed, percent, spoken


def basis(decision: Decision) -> str:
    ranking = decision.ranking
    method, weighed = ranking.method.upper(), zip(ranking.table.criteria, ranking.weights, strict=True)
    weights = listed(f"{spoken(name)} {percent(weight)}" for name, weight in weighed)
    if not decision.priorities:
        return say("Ranked by {method} on {weights}.", method=method, weights=weights)
    text = marked("Ranked by {method} on {weights}, from pairwise judgments (consistency ratio {ratio}).")
    return say(text, method=method, weights=weights, ratio=number(f"{decision.priorities.consistency_ratio:.3f}"))


def firmness_sentences(decision: Decision) -> tuple[str, ...]:
    firm, winner = decision.firmness, decision.winner
    if len(decision.ranking.order) == 1:
        return (
            say("{route} is the only candidate, so no choice of weights or method changes the result.", route=winner),
        )
    text = (
        marked("{route} comes first under {share} of {draws} random weightings, counting a shared first place in part.")
        if decision.ranking.ranks.count(1) > 1
        else marked("{route} comes first under {share} of {draws} random weightings.")
    )
    share = percent(firm.first_place_share[decision.ranking.winner])
    sentences = [say(text, route=winner, share=share, draws=number(f"{DRAWS:,}"))]
    if firm.other_winner:
        text = (
            marked("With the same weights, {method} also picks {route}.")
            if firm.other_winner == winner
            else marked("With the same weights, {method} picks {route} instead.")
        )
        sentences.append(say(text, method=firm.other_method.upper(), route=firm.other_winner))
    return (*sentences, *_without_losers(decision))


def _without_losers(decision: Decision) -> list[str]:
    firm, losers = decision.firmness, sum(place > 1 for place in decision.ranking.ranks)
    if firm.reversals:
        dropped, instead = firm.reversals[0]
        text = (
            marked("If {other} were not on offer, {route} would come first ({losers} losers have such an effect).")
            if len(firm.reversals) > 1
            else marked("If {other} were not on offer, {route} would come first.")
        )
        return [say(text, other=dropped, route=instead, losers=number(f"{len(firm.reversals):,}"))]
    if firm.losers_dropped == losers:
        return [say("Dropping any one loser does not change the winner.")] if losers else []
    text = marked("Dropping any of the {losers} most extreme losers does not change the winner.")
    return [say(text, losers=number(f"{firm.losers_dropped:,}"))]


def notes(decision: Decision) -> list[str]:
    ranking, preferences, said = decision.ranking, decision.preferences, []
    unweighed = [spoken(name) for name in ranking.table.criteria if name not in preferences.weights]
    if decision.source == "equal":
        said.append("No weights or judgments are given, so all criteria have equal weights.")
    elif decision.source == "weights" and unweighed:
        said.append(f"No weight is given for {listed(unweighed)}, so that plays no part in the ranking.")
    if preferences.weights and preferences.judgments:
        said.append(f"Both weights and judgments are given; {ranking.method.upper()} uses the {decision.source}.")
    if len(leaders := [ranking.table.names[row] for row in ranking.order if ranking.ranks[row] == 1]) > 1:
        said.append(f"{listed(leaders) if len(leaders) <= 5 else f'{len(leaders):,} alternatives'} share first place.")
    return said


def warnings(decision: Decision) -> Sequence[str]:
    return _inconsistency(decision.priorities, decision.preferences) if decision.priorities else []


def judgment_warnings(judged: Iterable[tuple[str, Priorities, Preferences]]) -> list[Fault]:
    return [
        Fault((f"Order {order!r}: " if order else "") + text, "judgments")
        for order, priorities, preferences in judged
        for text in _inconsistency(priorities, preferences)
    ]


def _inconsistency(judged: Priorities, preferences: Preferences) -> Sequence[str]:
    worst, judges = judged.disagreement, len({judgment.judge for judgment in preferences.judgments})
    if worst is None:
        return []
    whose = "the judges' mean judgment" if judges > 1 else "the judgment"
    three = " (with three criteria, changing either of the others would do as well)" if len(judged.weights) == 3 else ""
    return [
        f"The judgments are inconsistent: their consistency ratio is {judged.consistency_ratio:.3f}, above "
        f"{ACCEPTABLE_RATIO:.2f}. Most at odds is {whose} that {spoken(worst.first)} matters {_times(worst.times)} "
        f"times as much as {spoken(worst.second)}; {_times(worst.fitting)} would fit the others{three}."
    ]


def _times(ratio: float) -> str:
    return f"{ratio:.3g}" if ratio > 0.995 else f"1/{1 / ratio:.3g}"


def firmness_in_full(decision: Decision) -> list[str]:
    spans = [
        f"{spoken(span.criterion)} {phrases.percent(span.low)} to {phrases.percent(span.high)}"
        for span in decision.firmness.ranges
    ]
    holds = f"{decision.winner} stays first while one weight moves within: {'; '.join(spans)}."
    return [" ".join(firmness_sentences(decision)), *([holds] if len(decision.ranking.order) > 1 else [])]
