"""What to beware of in an offer."""

from ...planning.quoting.offer import Offer
from ..kit.wording import phrases


def lapsed(offer: Offer) -> list[str]:
    """For the operator, and only in the terminal, since it depends on the offer's date."""
    past = [option.name for option in offer.options if option.route.hand_in.date() < offer.dated]
    if not past:
        return []
    due = "ready for pick-up" if offer.plan.order.starts_at_door else "handed in"
    return [
        f"The offer is dated {phrases.day(offer.dated)}, after the cargo must be {due} for {phrases.listed(past)}. "
        "Check the order's departure, or set --date."
    ]
