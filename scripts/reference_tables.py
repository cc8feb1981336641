"""Writes the tables of keys and settings into the manual: `python -m scripts.reference_tables`."""

import re
from pathlib import Path

from rules.kinds import KINDS
from rules.physics.piping import FITTINGS, MATERIALS
from rules.profiles.settings import SECTIONS, settings_table
from rules.records.models import MODELS, Member, members
from rules.records.pipe import Pipe
from rules.records.record import Tagged
from rules.records.value_type import Model

DOCS = Path(__file__).parents[1] / "docs"
PAGES = ("records.md", "profiles.md", "equipment.md")
TABLE = re.compile(r"(<!-- table: ([\w ]+) -->\n).*?(<!-- end -->)", re.DOTALL)


def models() -> dict[str, type[Model]]:
    """Every model that has keys of its own, by its name."""
    found: dict[str, type[Model]] = {}
    pending: list[type[Model]] = [Tagged, Pipe, *MODELS.values()]
    while pending:
        model = pending.pop()
        found[model.__name__] = model
        pending += [member.model for member in members(model).values() if member.model]
        pending += [base for base in model.__bases__ if base is not Model]
    return found


def key_table(names: list[str]) -> str:
    """The keys that these models add to those which they inherit."""
    rows = ["| Key | Value | Meaning |", "| --- | --- | --- |"]
    for model in (models()[name] for name in names):
        inherited = {key for base in model.__bases__ for key in members(base)}
        for key, member in members(model).items():
            if key not in inherited:
                rows.append(f"| `{key}` | {_value(member)} | {member.description} |")
    return "\n".join(rows)


def _value(member: Member) -> str:
    if not member.entry:
        return "list" if member.many else "keys"
    if member.entry.dimension == "choice":
        return _listed(member.entry.choices)
    return ", ".join(filter(None, (member.entry.dimension, member.entry.bounds)))


def _listed(words: tuple[str, ...]) -> str:
    return ", ".join(f"`{word}`" for word in words)


def table(name: str) -> str:
    """The text for a mark in a page: a section of a profile, the kinds, a list of names, or the keys of some models."""
    if name in SECTIONS:
        return settings_table(name)
    if name == "kinds":
        rows = (f"| `{kind.list_name}` | {', '.join(page.name for page in kind.pages)} |" for kind in KINDS.values())
        return "\n".join(("| List | Sheets in a workbook |", "| --- | --- |", *rows))
    names = {"fittings": tuple(FITTINGS), "materials": tuple(MATERIALS)}
    return _listed(names[name]) if name in names else key_table(name.split())


def refreshed(page: str) -> str:
    """A page's text with its tables as the code now has them."""
    return TABLE.sub(lambda mark: f"{mark[1]}\n{table(mark[2])}\n\n{mark[3]}", (DOCS / page).read_text("utf-8"))


if __name__ == "__main__":
    for page in PAGES:
        (DOCS / page).write_text(refreshed(page), "utf-8")
