"""What a subject's module hands to the validation page: `def sections() -> list[Section]`."""

import csv
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from rules.engine.verdict import Result
from rules.judging import Judge
from rules.profiles import make_profile
from rules.records import parse_record

PUBLISHED = Path(__file__).parent.parent / "fixtures" / "published"


class Section(NamedTuple):
    """A heading, what was compared and what it shows, and a table whose first row is its header."""

    title: str
    text: str
    rows: Sequence[Sequence[str]]

    def as_markdown(self) -> str:
        """The section on the page."""
        lines = [f"| {' | '.join(row)} |" for row in self.rows]
        table = [*lines[:1], "|---" * len(self.rows[0]) + "|", *lines[1:]] if lines else []
        return "\n".join([f"## {self.title}", "", self.text, "", *table]).rstrip() + "\n"


def published(name: str) -> list[dict[str, str]]:
    """The rows of a published table."""
    with (PUBLISHED / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def judged(kind: str, typed: Mapping[str, Any], **settings: Any) -> Result:
    """The result of one record, written as a user would, under the standard profile with these settings changed."""
    return Judge(make_profile("standard", settings)).judge([parse_record(kind, typed)])[0]
