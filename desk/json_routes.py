"""The routes for other programs. Each takes a function's keywords and gives what `--json` prints.

The models list what may be asked, so a keyword that names a path or an address cannot get through, now or when one is
added. They check only the JSON type: values are read by the functions, and so have the same faults as flags.
"""

from collections.abc import Callable, Mapping
from typing import Annotated, Any

from fastapi import APIRouter, Body, Response
from pydantic import AliasChoices, BaseModel, ConfigDict, Field

from ..commands.carbon import carbon
from ..commands.front import front
from ..commands.plan import plan
from ..commands.route import route
from ..inputs.cells.words import quoted
from ..model.errors import Fault
from ..results import Result
from .replies import document
from .shelf import Shelf
from .solving import LONGEST_LIMIT_S, USUAL_LIMIT_S, solve

NOT_TAKEN = frozenset(["study", "out", "templates", "write_model", "scheduler", "ledger"])
Amount = int | float | str | None
Name = str | int | None


def about(description: str, **more: Any) -> Any:
    return Field(None, description=description, **more)


class Question(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    order: Name = about("An order of the study. Without it, describe one with origin, destination and so on.")
    origin: Name = about("Where the cargo starts: a node, a town such as Heilbronn, DE, or 49.14, 9.22.")
    destination: Name = about("Where it ends.")
    teu: Amount = about("Its volume.")
    containers: str | None = about("Or its boxes, such as 3x20DV+2x40HC.")
    departure: str | None = about("When it is ready, such as 2027-03-01 07:00; local time at the origin.")
    window_start: str | None = about("When its delivery window opens.")
    window_end: str | None = about("When that closes; a date alone means its end.")
    arrive_by: str | None = about("No route may arrive later.")
    customer: str | None = about("Who it is for.")
    scenario: Name = about("The name of one of the study's scenarios.")
    avoid: str | list[str] | None = about("Nodes, modes and services that no route may use.")
    measure: str | None = about("possibility, necessity or credibility.")
    engine: str | None = about("auto, search, milp or nsga2.")
    time_limit: Amount = about(f"Seconds. By default {USUAL_LIMIT_S}; more than {LONGEST_LIMIT_S} counts as that.")
    label_limit: int | None = about("Labels that one search may hold.")
    verify: bool | None = about("Solve with both exact engines, and fail if they differ.")
    no_ledger: bool | None = about("Plan as if nothing were booked.")


_ON_TIME = "Only routes that are on time with this chance, such as 0.9 or 90%."


class FrontQuestion(Question):
    on_time: Amount = about(_ON_TIME)
    confidence: Amount | list[float] = about('One level, several, or "all" for the exact steps.')
    method: str | None = about("epsilon for the whole front, or weighted for its corners.")
    lambda_: Amount = about(
        "The one compromise with this weight on cost.", validation_alias=AliasChoices("lambda_", "lambda")
    )
    with_time: bool | None = about("Also keep routes that are only faster.")


class CappedQuestion(Question):
    confidence: Amount = about("The least reliability, such as 0.8 or 80%.")
    carbon_price: Amount = about("Per tonne of CO2.")
    emission_cap: Amount = about("In kg.")


class RouteQuestion(CappedQuestion):
    on_time: Amount = about(_ON_TIME)


class PlanQuestion(RouteQuestion):
    budget: Amount = about("Leave out routes that cost more, carbon charge aside.")
    options: int | None = about("Routes on the short list, up to 20.")
    with_time: bool | None = about("Also keep routes that are only faster.")
    ranking: str | None = about("topsis or ahp.")
    normalisation: str | None = about("vector or minmax.")
    date: str | None = about("The offer's date. Default: today.")
    reference: str | None = about("The offer's reference.")
    language: str | None = about("Of the offer that is kept, such as de.")
    keep: bool | None = about("Keep the offer in the ledger. The answer then has its reference, under kept.")
    now: str | None = about("With keep: the moment that counts as the present.")


class CarbonQuestion(CappedQuestion):
    prices: Amount | list[float] = about("Tabulate the costs at these carbon prices.")
    target: Amount = about("Find the least price that cuts this much, such as 30%.")
    allowance: Amount = about("In kg, for cap-and-trade and offset.")


class FaultObject(BaseModel):
    message: str
    table: str | None
    row: int | None
    column: str | None
    value: str | None


class Failure(BaseModel):
    format_version: int
    error: str
    faults: list[FaultObject] = []
    warnings: list[FaultObject] = []


class Answer(BaseModel):
    """What the command prints with --json. The manual's page on commands lists the fields of each job."""

    model_config = ConfigDict(extra="allow")

    format_version: int
    complete: bool = Field(description="False after a stop at a limit, and from NSGA-II: better routes may exist.")
    error: str | None = about("Present only where no route was found, and says why.")
    no_route: dict[str, Any] | None = about("The cause, where it is proven that there is no route.")


ROUTES: dict[str, tuple[Callable[..., Result], type[Question], str]] = {
    "plan": (plan, PlanQuestion, "Rank one order's routes and pick a short list"),
    "front": (front, FrontQuestion, "List the routes that no other beats on both cost and CO2"),
    "route": (route, RouteQuestion, "Find the route of least cost plus carbon charge"),
    "carbon": (carbon, CarbonQuestion, "Show what each carbon price and policy does to one order"),
}
REPLIES: dict[int | str, dict[str, Any]] = {
    200: {"model": Answer, "description": "The result, or why there is no route."},
    401: {"model": Failure, "description": "The token is missing or wrong."},
    409: {"model": Failure, "description": "The desk has no study yet."},
    422: {"model": Failure, "description": "The question or the study has faults."},
    503: {"model": Failure, "description": "The ledger cannot be read or written."},
}


def json_routes(shelf: Shelf) -> APIRouter:
    router = APIRouter(prefix="/api")
    for name, (job, model, summary) in ROUTES.items():
        router.post(f"/{name}", operation_id=name, summary=summary, responses=REPLIES)(_endpoint(shelf, job, model))
    return router


def _endpoint(shelf: Shelf, job: Callable[..., Result], model: type[Question]) -> Callable[..., Response]:
    def answer(question: Question | None = None) -> Response:
        keywords = question.model_dump(exclude_none=True) if question else {}
        return document(solve(job, shelf.require().study, keywords).to_dict())

    answer.__annotations__["question"] = Annotated[model | None, Body()]
    return answer


def request_fault(error: Mapping[str, Any]) -> Fault:
    """One of pydantic's complaints, in our words."""
    if error["type"] == "json_invalid" or len(error["loc"]) < 2:
        return Fault("the body must be a JSON object of keywords, sent as Content-Type: application/json")
    keyword = str(error["loc"][1])
    if keyword in NOT_TAKEN:
        return Fault(f"{keyword}: names a path or an address, which no request to the desk may")
    if error["type"] == "extra_forbidden":
        return Fault(f"there is no keyword {quoted(keyword)} here; /openapi.json lists them")
    return Fault(f"{keyword}: is missing or has the wrong type; /openapi.json gives the types")
