"""The routes about kept offers: for other programs, and behind the Offers screen.

The modules that know of the ledger are imported on first use, so that a desk without one starts no slower.
"""

import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from fastapi import APIRouter, Body, HTTPException, Request, Response
from pydantic import BaseModel, ConfigDict, Field

from . import replies
from .json_routes import REPLIES, Amount, Failure, about
from .shelf import Shelf
from .solving import limit_of

if TYPE_CHECKING:
    from .screens.offers import BrokenBookings


class Asked(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    now: str | None = about("The moment that counts as the present.")


class InDays(Asked):
    from_: str | None = about("Only offers of this date or later.", validation_alias="from")
    to: str | None = about("Only offers of this date or earlier.")


class Listing(InDays):
    status: str | None = about("open, expired, booked, declined or cancelled.")
    customer: str | None = about("Only this customer's.")
    search: str | None = about("Any part of a reference, customer, order or place.")


class OneOffer(Asked):
    reference: str = Field(description="The offer's reference.")


class Accepting(OneOffer):
    route: str | None = about("The option, such as B or R2. By default the recommended one.")


class Replanning(Asked):
    apply: bool | None = about("Rebook. Each booking then has its notice to the customer.")
    language: str | None = about("Of the notices, such as de. Default: that of each offer.")
    only: str | None = about("With apply: the reference of the one booking to rebook.")
    time_limit: Amount = about("Seconds.")


METHODS: dict[str, tuple[type[Asked], str]] = {
    "list": (Listing, "List the kept offers, the oldest first"),
    "show": (OneOffer, "Give an offer, its history, and its page as it was kept"),
    "accept": (Accepting, "Book an offer at the offered price, if there is still room"),
    "decline": (OneOffer, "End an open offer"),
    "cancel": (OneOffer, "End a booking, and free its space"),
    "replan": (Replanning, "Find the bookings that no longer work, and new ways for them"),
    "report": (InDays, "Give the figures on offers, revenue, margin and services"),
}


def offer_json_routes(shelf: Shelf) -> APIRouter:
    router = APIRouter(prefix="/api/offers")
    refused = {"model": Failure, "description": "It cannot be booked, or the desk has no study yet."}
    for name, (model, summary) in METHODS.items():
        route = router.post(
            f"/{name}", operation_id=f"offers_{name}", summary=summary, responses=REPLIES | {409: refused}
        )
        route(_endpoint(shelf, name, model))
    return router


def _endpoint(shelf: Shelf, name: str, model: type[Asked]) -> Callable[..., Response]:
    def answer(asked: Asked | None = None) -> Response:
        from ..commands.offers import Offers

        edition, keywords = shelf.require(), asked.model_dump(exclude_none=True) if asked else {}
        if name == "replan":
            keywords["time_limit"] = limit_of(keywords)
        offers = Offers(edition.study, edition.ledger, keywords.pop("now", None))
        return replies.document(getattr(offers, name)(**keywords).to_dict())

    answer.__annotations__["asked"] = Annotated[model | None, Body()]
    if issubclass(model, OneOffer):
        answer.__annotations__["asked"], answer.__defaults__ = Annotated[model, Body()], None
    return answer


def offer_page_routes(shelf: Shelf) -> APIRouter:
    router = APIRouter(prefix="/desk/offers")

    @cache
    def broken_bookings() -> "BrokenBookings":
        from .screens.offers import BrokenBookings

        return BrokenBookings()

    @router.get("/list")
    def listing(request: Request) -> Response:
        from .screens.offers import listing

        return replies.told(lambda: listing(shelf.require(), request.query_params))

    @router.get("/details")
    def details(reference: str) -> Response:
        from .screens.offers import details

        return replies.told(lambda: details(shelf.require(), reference))

    @router.get("/loading")
    def loading(day: str) -> Response:
        from .screens.offers import loading

        return replies.told(lambda: loading(shelf.require(), day))

    @router.get("/broken")
    def broken() -> Response:
        return replies.told(lambda: broken_bookings().shown(shelf.require()))

    @router.post("/rebook")
    def rebook(key: Annotated[str, Body()], reference: Annotated[str | None, Body()] = None) -> Response:
        return replies.told(lambda: broken_bookings().rebook(shelf.require(), key, reference))

    @router.post("/{change}")
    def change(change: str, asked: Accepting) -> Response:
        from .screens.offers import offers_of

        if change not in ("accept", "decline", "cancel"):
            raise HTTPException(404)

        def act() -> dict[str, Any]:
            route = [asked.route] if change == "accept" else []
            return {"said": " ".join(getattr(offers_of(shelf.require()), change)(asked.reference, *route).blocks())}

        return replies.told(act)

    @router.get("/page")
    def page(reference: str, view: bool = False) -> Response:
        from .screens.offers import offers_of

        shown = offers_of(shelf.require()).show(reference)
        return replies.file(shown.FILES[0], shown.to_dict()["page"].encode(), view)

    @router.get("/report/{name}")
    def report(name: str) -> Response:
        from .screens.offers import offers_of

        if name not in ("summary.html", "report.xlsx"):
            raise HTTPException(404)
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            offers_of(shelf.require()).report(out=folder)
            return replies.file(f"sales-{name}", Path(folder, name).read_bytes())

    return router
