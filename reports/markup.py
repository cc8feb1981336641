"""The templates and style sheets. The web service loads them from `FOLDER` too, and applies `equip`."""

from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from reports import corrections, wording

FOLDER = Path(__file__).with_name("templates")


def _as_text(value: Any) -> Any:
    return type(value)(wording.printable(value)) if isinstance(value, str) and not value.isprintable() else value


def equip(environment: Environment) -> Environment:
    """Gives an environment what the shared macros need. It must escape automatically."""
    environment.finalize = _as_text
    environment.globals |= {"wording": wording, "corrections": corrections}
    for word in (wording.counted, wording.in_words, wording.listed, wording.marked, wording.moment):
        environment.filters[word.__name__] = word
    return environment


@cache
def _environment() -> Environment:
    loader = FileSystemLoader(FOLDER)
    return equip(
        Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    )


def render(template: str, /, **context: Any) -> Markup:
    """A template of `FOLDER`, filled in. Every value is shown as text unless it is `Markup`."""
    return Markup(_environment().get_template(template).render(context))


def macro(name: str, /, *arguments: Any, **options: Any) -> Markup:
    """What one of the macros in `macros.html` makes of the arguments."""
    return Markup(getattr(_environment().get_template("macros.html").module, name)(*arguments, **options))


def styles(*names: str) -> Markup:
    """Style sheets of `FOLDER`, to put inside a page."""
    return Markup("\n".join((FOLDER / name).read_text(encoding="utf-8") for name in names))
