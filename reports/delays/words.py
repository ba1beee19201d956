"""The sentences and tables of `delays`."""

from collections.abc import Sequence

from ...model.delays.fit import Fit
from ..kit.tables.kinds import AMOUNT, SHARE, TEXT, WHOLE
from ..kit.tables.table import Table, table_of, tabulate
from ..kit.wording import phrases

TITLE = "How late the trips were"
PASTING = (
    "Put a mode's two figures into the columns on_time and delay_h of the modes table, and a service's into those of "
    "its links. Or paste the workbook's sheet 'As changes' into the table changes."
)
FEW_TRIPS = 30
WIDE_GAP = 0.1


def name_of(fit: Fit) -> str:
    return f"{fit.mode} ({fit.service})" if fit.service else fit.mode


def summary(fit: Fit) -> str:
    trips = phrases.counted(fit.trips, "trip")
    if fit.delay_h is None:
        return f"By {name_of(fit)}, none of {trips} was late."
    return (
        f"By {name_of(fit)}, {phrases.percent(fit.on_time)} of {trips} were on time, and the others were "
        f"{phrases.duration(fit.delay_h)} late on average."
    )


def modes_in(fits: Sequence[Fit]) -> list[Fit]:
    return [fit for fit in fits if not fit.service]


def method(grace_h: float) -> dict[str, str]:
    late = f"more than {phrases.duration(grace_h)} after" if grace_h else "after"
    return {
        "Late": f"A trip is late if it arrives {late} its planned time. delay_h is the mean delay of those.",
        "Fit": "Planning takes a delay to be exponential with that mean. The widest gap is the most by which the share "
        "of trips that were later than some time differs from what the two figures give.",
    }


def doubts(fits: Sequence[Fit]) -> list[str]:
    said = []
    if few := [name_of(fit) for fit in fits if fit.trips < FEW_TRIPS]:
        said.append(f"Under {FEW_TRIPS} trips stand behind the figures of {phrases.some(few)}, so they are rough.")
    if poor := [name_of(fit) for fit in fits if fit.trips >= FEW_TRIPS and fit.widest_gap > WIDE_GAP]:
        said.append(
            f"The two figures miss the record of {phrases.some(poor)} by over {100 * WIDE_GAP:g} percentage points at "
            "some delay, so chances that rest on them may be off by as much."
        )
    return said


def _hours(fit: Fit) -> float | None:
    """A delay is never rounded away."""
    return fit.delay_h and max(round(fit.delay_h, 2), 0.01)


def fits_table(fits: Sequence[Fit]) -> Table:
    """Under the study's own headers."""
    return tabulate(
        fits,
        ("mode", TEXT, lambda fit: fit.mode),
        ("service", TEXT, lambda fit: fit.service),
        ("on_time", SHARE, lambda fit: round(fit.on_time, 4)),
        ("delay_h", AMOUNT, _hours),
        ("Trips", WHOLE, lambda fit: fit.trips),
        ("Late trips", WHOLE, lambda fit: len(fit.delays_h)),
        ("Widest gap", SHARE, lambda fit: fit.widest_gap),
    )


def changes_table(fits: Sequence[Fit]) -> Table:
    """A mode's rows come before its services', which then win."""
    rows = (
        (change, value, fit.mode, fit.service)
        for fit in fits
        for change, value in (("on_time", round(fit.on_time, 4)), ("delay", _hours(fit)))
        if value is not None
    )
    return table_of(rows, ("change", TEXT), ("value", AMOUNT), ("mode", TEXT), ("service", TEXT))
