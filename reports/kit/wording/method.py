"""The notes on method and assumptions that several reports share."""

from importlib.metadata import version

from ....model.study import Study
from ..language.speaking import marked, say
from . import delay_words, scenario_words
from .time_words import timetable_method

_KINDS_OF_MONEY = (
    "Cost is the freight price with storage and penalty. Total cost is that with the carbon charge. The total to pay "
    "is the freight price with the carbon charge."
)

_MOST_CHANGES = 12

Notes = dict[str, str]

_MEASURES = {
    "possibility": marked(
        "Reliability is the possibility that the tightest capacity on a route suffices. It is not a probability: "
        "1.00 says only that the likely capacity suffices; below that, the order needs more than is likely."
    ),
    "necessity": marked(
        "Reliability is the necessity that the tightest capacity on a route suffices. It is not a probability: "
        "1.00 says that even the lowest capacity suffices; 0 that the likely one barely does."
    ),
    "credibility": marked(
        "Reliability is the credibility that the tightest capacity on a route suffices. It is not a probability: "
        "0.50 says that the likely capacity suffices, and 1.00 that even the lowest one does."
    ),
}
CO2_FIGURES = marked(
    "Each emission factor is known only as a lowest, likely and highest value. Figures use the expected "
    "value, (lowest + 2 × likely + highest) / 4; a range puts every factor at its lowest or at its highest."
)
CHANCE_MEANING = marked(
    "The probability that every capacity on a route suffices, assuming that capacities are independent "
    "and follow triangular distributions. It falls with each tight leg, which reliability does not."
)


def reliability_meaning(measure: str) -> str:
    return say(_MEASURES[measure])


def _scenario(study: Study) -> Notes:
    if study.applied is None:
        return {}
    return {"Scenario": f"{study.applied.scenario.name}. {' '.join(scenario_words.changes(study))}"}


def _changes(study: Study) -> Notes:
    said = scenario_words.standing_changes(study)
    more = [f"The study has {len(said):,} changes in all."] if len(said) > _MOST_CHANGES else []
    return {"Changes": " ".join([*said[:_MOST_CHANGES], *more])} if said else {}


def _margin(study: Study) -> Notes:
    said = (
        f"Link, transfer and waiting rates are raised by {100 * study.settings.margin:g}%, and every price and cost "
        "includes that. Own cost is the freight price without it. Storage, penalties and the carbon charge carry none."
    )
    return {"Margin": said} if study.settings.margin else {}


def figure_notes(measure: str) -> Notes:
    return {"CO2": CO2_FIGURES, "Reliability": reliability_meaning(measure), "Chance": CHANCE_MEANING}


def order_book_notes(study: Study, measure: str, engine: str, with_chance: bool = False) -> Notes:
    """What follows a report's own notes, if it is about many orders."""
    return {
        "Timetable": timetable_method(study),
        **delay_words.method_notes(study),
        "Cost": _KINDS_OF_MONEY,
        **{name: text for name, text in figure_notes(measure).items() if with_chance or name != "Chance"},
        **management_notes(study, engine),
    }


def management_notes(study: Study, engine: str) -> Notes:
    assumed = {**_changes(study), **_scenario(study), **_margin(study)}
    return assumed | provenance(engine) | {"Input fingerprint": study.fingerprint}


def provenance(engine: str) -> Notes:
    product = f"freightfront {version('freightfront')}"
    return {
        say("Model"): say("After Li, Sun, Qi and Wang, Axioms 2024, 13(3), 200."),
        say("Made with"): say("{product}, {engine} engine", product=product, engine=engine) if engine else product,
    }
