"""Tables of a ranking: the result, its working and its firmness."""

from ....mcdm.topsis import Topsis
from ....planning.decision import Decision
from ..language.speaking import marked, say
from ..wording.phrases import capitalised, spoken
from .kinds import AMOUNT, SCORE, SHARE, TEXT, THOUSANDTHS, WHOLE
from .table import Column, Field, Table, tabulate


def ranking_table(decision: Decision, noun: str) -> Table:
    ranking = decision.ranking
    return tabulate(
        ranking.order,
        ("Rank", WHOLE, lambda row: ranking.ranks[row]),
        (noun, TEXT, lambda row: ranking.table.names[row]),
        ("Score", SCORE, lambda row: float(ranking.scores[row])),
        ("First under random weights", SHARE, lambda row: float(decision.firmness.first_place_share[row])),
    )


def working_table(decision: Decision, noun: str) -> Table:
    ranking = decision.ranking
    working = ranking.working
    header = marked("{criterion}, normalised") if isinstance(working, Topsis) else marked("{criterion}, share")
    columns: list[Field[int]] = [
        (say(header, criterion=capitalised(spoken(name))), SCORE, working.normalised[:, at].item)
        for at, name in enumerate(ranking.table.criteria)
    ]
    if isinstance(working, Topsis):
        near, far = working.distances(ranking.weights)
        columns += [("Distance to ideal", SCORE, near.item), ("Distance to anti-ideal", SCORE, far.item)]
    result, steps = ranking_table(decision, noun), tabulate(ranking.order, *columns)
    rows = [[*row[:2], *between, *row[2:]] for row, between in zip(result.rows, steps.rows, strict=True)]
    return Table((*result.columns[:2], *steps.columns, *result.columns[2:]), rows)


def weights_table(decision: Decision) -> Table:
    return tabulate(
        decision.firmness.ranges,
        ("Criterion", TEXT, lambda span: spoken(span.criterion)),
        ("Weight", SHARE, lambda span: span.weight),
        ("Winner holds from", SHARE, lambda span: span.low),
        ("Up to", SHARE, lambda span: span.high),
        ("Winner below that", TEXT, lambda span: span.winner_below),
        ("Winner above that", TEXT, lambda span: span.winner_above),
    )


def criteria_table(decision: Decision) -> Table:
    ranking = decision.ranking
    table, working = ranking.table, ranking.working
    columns: list[Field[int]] = [
        ("Criterion", TEXT, lambda at: spoken(table.criteria[at])),
        ("Better is", TEXT, lambda at: say("higher") if table.maximize[at] else say("lower")),
        ("Lowest", AMOUNT, table.values.min(axis=0).item),
        ("Highest", AMOUNT, table.values.max(axis=0).item),
        ("Weight", SHARE, ranking.weights.item),
    ]
    if isinstance(working, Topsis):
        columns.append(("Ideal, weighted", SCORE, (ranking.weights * working.ideal).item))
        columns.append(("Anti-ideal, weighted", SCORE, (ranking.weights * working.anti_ideal).item))
    return tabulate(range(len(table.criteria)), *columns)


def judgments_table(decision: Decision) -> Table | None:
    if decision.priorities is None:
        return None
    names = list(map(spoken, decision.ranking.table.criteria))
    columns = (Column("Row over column", TEXT), *(Column(name, THOUSANDTHS) for name in names))
    return Table(columns, [[name, *row] for name, row in zip(names, decision.priorities.matrix.tolist(), strict=True)])
