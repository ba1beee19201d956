"""How far each weight can move before the winner changes."""

from ....planning.decision import Decision
from ..language.speaking import say
from ..palette import FAINT, INK, SKY
from ..wording import phrases
from ..wording.phrases import spoken
from .style import Figure, axis, bars, figure, markers, rows_axis


def firmness_figure(decision: Decision) -> Figure:
    spans = decision.firmness.ranges
    rows = list(range(len(spans)))
    hover = [say("{low} to {high}", low=phrases.percent(span.low), high=phrases.percent(span.high)) for span in spans]
    whole = bars(rows, [100] * len(spans), FAINT, "", hover)
    holds = bars(
        rows,
        [100 * (span.high - span.low) for span in spans],
        SKY,
        say("{route} stays first", route=decision.winner),
        hover,
    )
    used, look = [100 * span.weight for span in spans], {"color": INK, "size": 11, "symbol": "diamond"}
    now = markers(used, rows, look, name=say("weight used"), hoverinfo="x", cliponaxis=False)
    x, y = axis(say("Weight (%)"), range=[0, 100]), rows_axis([spoken(span.criterion) for span in spans])
    traces = [whole, holds | {"base": [100 * span.low for span in spans]}, now]
    return figure(traces, x, y, 100 + 40 * len(spans), barmode="overlay")
