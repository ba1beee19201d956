"""What `rank` answers."""

from ...planning.decision import Decision
from ..kit.tables import decision_tables
from ..kit.terminal import Blocks
from ..kit.wording import decision_words, phrases
from ..kit.wording.decision_words import firmness_in_full


def decision_blocks(decision: Decision) -> Blocks:
    table = decision.ranking.table
    rising = [name for name, higher in zip(table.criteria, table.maximize, strict=True) if higher]
    direction = (
        f"More is better for {phrases.listed(rising)}."
        if rising
        else "Less is better for every criterion; see --maximize."
    )
    ranked = decision_tables.ranking_table(decision, "Name").first(50)
    return [
        decision_words.basis(decision),
        direction,
        *decision_words.notes(decision),
        ranked,
        *firmness_in_full(decision),
    ]
