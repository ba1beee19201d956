"""What `rank` answers."""

from ...planning.decision import Decision
from ..kit.tables import decision_tables
from ..kit.terminal import Blocks
from ..kit.wording import phrases
from ..kit.wording.decision_words import basis, firmness_in_full, notes


def decision_blocks(decision: Decision) -> Blocks:
    table = decision.ranking.table
    rising = [name for name, higher in zip(table.criteria, table.maximize, strict=True) if higher]
    direction = "Less is better for every criterion; see --maximize."
    if rising:
        direction = f"More is better for {phrases.listed(rising)}."
    ranked = decision_tables.ranking_table(decision, "Name").first(50)
    return [basis(decision), direction, *notes(decision), ranked, *firmness_in_full(decision)]
