"""Fills a template into one self-contained page."""

import base64
from functools import cache
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from ...model.errors import InputError
from ...model.off_terminal import off_terminal
from ...model.study import Settings
from .contents import Contents, Flows
from .figures.drawing import figures_in
from .language.headings import heading
from .language.speaking import language_code, say, say_counted
from .maps.background import CREDIT, background
from .maps.labels import FONT_PX
from .maps.paths import path_data
from .palette import MAP, readable
from .text import printable, shortened
from .wording import phrases

_SUFFIXES = (".html", ".css", ".js")


def read_overrides(folder: Path | None) -> dict[str, str]:
    """The user's templates, each in place of ours of the same name."""
    if folder is None:
        return {}
    try:
        own = {file.name: file.read_text("utf-8-sig") for file in folder.iterdir() if file.suffix in _SUFFIXES}
    except (OSError, UnicodeError) as error:
        raise InputError(f"templates: {folder} cannot be read as a folder of UTF-8 files ({error})") from error
    if not own.keys() & _built_in().keys():
        raise InputError(f"templates: {folder} holds none of {', '.join(sorted(_built_in()))}")
    return own


def report_page(contents: Contents, overrides: dict[str, str], folder: Path) -> bytes:
    """`folder` is where the page will be."""
    own, sections = f"{contents.name}.html", list(filter(None, contents.sections))
    maps = (part.picture for section in sections for part in section.parts if isinstance(part, Flows) and part.picture)
    return render(
        own if own in overrides or own in _built_in() else "report.html",
        contents.study.settings,
        overrides,
        **vars(contents) | {"sections": sections, "method": list(contents.method.items())},
        assumption=contents.assumptions,
        figures=figures_in(contents),
        frame=next((picture.frame for picture in maps), None),
        present=lambda files: {name: file for name, file in files.items() if (folder / file).is_file()},
    )


def render(name: str, settings: Settings, overrides: dict[str, str], /, **context: Any) -> bytes:
    logo = settings.logo
    brand = {
        "name": settings.operator_name,
        "logo": logo and f"data:{logo.media_type};base64,{base64.b64encode(logo.content).decode()}",
        "accent": settings.accent_colour,
        "accent_text": readable(settings.accent_colour),
    }
    try:
        return environment_with(tuple(overrides.items())).get_template(name).render(brand=brand, **context).encode()
    except jinja2.TemplateError as error:
        if not overrides:
            raise
        place = f"{error.name}, line {error.lineno}: " if isinstance(error, jinja2.TemplateSyntaxError) else ""
        raise InputError(f"templates: {place}{type(error).__name__}: {error}") from error


@cache
def _built_in() -> dict[str, str]:
    folder = files("freightfront.templates")
    return {file.name: file.read_text("utf-8") for file in folder.iterdir() if file.name.endswith(_SUFFIXES)}


@cache
def _plotly_script() -> Markup:
    """Read from plotly's folder, which spares importing it."""
    spec = find_spec("plotly")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("plotly")
    return Markup((Path(spec.origin).parent / "package_data" / "plotly.min.js").read_text("utf-8"))


def _shortened(text: str, most: int) -> str:
    """A clause that is cut short would no longer be recognised."""
    return shortened(off_terminal(text), most)


def _css_text(text: str) -> str:
    """For a string in a style sheet, which users' text must not be able to end."""
    return "".join(one if one.isalnum() or one in " -" else f"\\{ord(one):06x} " for one in printable(text))


@cache
def environment_with(overrides: tuple[tuple[str, str], ...]) -> jinja2.Environment:
    sources = _built_in() | dict(overrides)
    environment = jinja2.Environment(
        loader=jinja2.DictLoader(sources),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(off_terminal(value)) if type(value) is str else value,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.globals.update(asset=lambda name: Markup(sources[name]), plotly_script=_plotly_script)
    environment.globals.update(map_background=background, map_colours=MAP, map_credit=CREDIT, map_font_px=FONT_PX)
    environment.filters.update(shortened=_shortened, counted=phrases.counted, path_data=path_data)
    environment.globals.update(say=say, say_counted=say_counted, language=language_code)
    environment.filters.update(heading=heading, css_text=_css_text)
    environment.filters.update(kind=lambda part: type(part).__name__)
    return environment
