"""The routes behind the page. They are no public interface.

A fault in what the operator typed is part of the screen, so it comes with status 200 like any other answer.
"""

import tempfile
import threading
from datetime import date
from pathlib import Path, PureWindowsPath
from typing import Annotated

from fastapi import APIRouter, Body, HTTPException, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import HTMLResponse

from ..commands.init import init
from ..inputs.files.grid import MOST_BYTES
from ..inputs.files.workbooks import SUFFIXES
from ..model.errors import InputError
from ..model.languages import LANGUAGES
from ..model.sales.records import STATUSES
from ..reports.kit.text import printable, shortened
from . import replies
from .guard import UPLOAD_PATH
from .runs import JOBS, USUAL_MINUTES, Runner
from .screens import lookup
from .screens.book import run_states
from .screens.door_map import door_map
from .screens.quote import Quotes
from .screens.rendering import asset, fragment
from .screens.study import study_screen, study_state
from .screens.timetable import timetable_part
from .shelf import Shelf

Form = Annotated[dict[str, str], Body()]


def page_routes(shelf: Shelf, runner: Runner, warming: threading.Thread) -> APIRouter:
    router = APIRouter()

    @router.get("/")
    @router.get("/quote")
    @router.get("/study")
    @router.get("/book")
    @router.get("/offers")
    def page() -> Response:
        limits = {"minutes": USUAL_MINUTES, "most_bytes": MOST_BYTES}
        return HTMLResponse(fragment("desk.html", jobs=JOBS, statuses=STATUSES, languages=LANGUAGES, **limits))

    @router.get("/static/{name}")
    def static(name: str) -> Response:
        if (content := asset(name)) is None:
            raise HTTPException(404)
        return Response(content, media_type="text/css" if name.endswith(".css") else "text/javascript")

    @router.get("/desk/state")
    def state() -> Response:
        edition = shelf.current()
        found = {"study": edition and study_state(edition), "runs": run_states(runner, edition)}
        return replies.document(found | {"can_choose": shelf.path is None, "warm": not warming.is_alive()})

    _add_quote_routes(router, shelf)
    _add_study_routes(router, shelf)
    _add_book_routes(router, shelf, runner)
    return router


def _add_quote_routes(router: APIRouter, shelf: Shelf) -> None:
    quotes = Quotes()

    @router.get("/desk/places")
    def places(text: str = "") -> Response:
        return replies.told(lambda: {"found": lookup.places_and_towns(shelf.require().study, text)})

    @router.get("/desk/door-map")
    def whole_map() -> Response:
        return replies.told(lambda: {"html": door_map(shelf.require().study.network)})

    @router.get("/desk/orders")
    def orders(text: str = "") -> Response:
        return replies.told(lambda: {"found": lookup.orders(shelf.require().study, text)})

    @router.post("/desk/quote")
    def quote(form: Form) -> Response:
        return replies.told(lambda: quotes.answer(shelf.require(), form))

    @router.post("/desk/quotes/{key}/keep")
    def keep(key: str, options: str = "", language: str = "") -> Response:
        return replies.told(lambda: quotes.keep(shelf.require(), key, options.split(","), language))

    @router.get("/desk/quotes/{key}/{name}")
    def quote_file(key: str, name: str, options: str = "", view: bool = False, language: str = "") -> Response:
        return replies.file(*quotes.file(shelf.require(), key, name, options.split(","), language), view)


def _add_study_routes(router: APIRouter, shelf: Shelf) -> None:
    @router.get("/desk/study")
    def study() -> Response:
        return replies.told(lambda: {"html": study_screen(shelf.require())})

    @router.get("/desk/timetable")
    def timetable(text: str = "", start: date | None = None) -> Response:
        return replies.told(lambda: timetable_part(shelf.require().study.network, start, text))

    @router.post("/desk/examples/{name}")
    def example(name: str) -> Response:
        return replies.told(lambda: shelf.open_example(name))

    @router.get("/desk/starter.xlsx")
    def starter() -> Response:
        with tempfile.TemporaryDirectory() as folder:
            return replies.file("study.xlsx", init(Path(folder, "study.xlsx")).read_bytes())

    @router.post(UPLOAD_PATH)
    async def upload(request: Request, name: str = "study.xlsx") -> Response:
        """The body is the workbook. Its name is only shown, and the copy is deleted once it has been read."""
        shelf.require_free()
        given = PureWindowsPath(name)
        if given.suffix.lower() not in SUFFIXES:
            raise InputError(f"a study is a workbook: {', '.join(SUFFIXES)}")
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            copy = Path(folder, f"upload{given.suffix.lower()}")
            with copy.open("wb") as stream:
                async for chunk in request.stream():
                    stream.write(chunk)
            edition = await run_in_threadpool(shelf.open_upload, copy, shortened(printable(given.name), 120))
        return replies.document({"key": edition.key})


def _add_book_routes(router: APIRouter, shelf: Shelf, runner: Runner) -> None:
    @router.post("/desk/jobs/{job}")
    def start(job: str, form: Form) -> Response:
        return replies.told(lambda: runner.start(job, shelf.require(), form))

    @router.post("/desk/jobs/{job}/cancel")
    def cancel(job: str) -> Response:
        return replies.told(lambda: runner.cancel(job))

    @router.get("/desk/jobs/{job}/{key}/{name}")
    def job_file(job: str, key: str, name: str, view: bool = False) -> Response:
        run = runner.runs.get(job)
        if run is None or run.key != key or run.state != "done" or name not in run.files:
            raise HTTPException(404, "this run is no longer kept; run the job again")
        return replies.file(f"{job}-{name}", run.files[name], view)
