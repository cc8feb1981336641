"""Finds the values of one type in a file's drafts, so that they can be read in the light of each other."""

import re
from collections.abc import Callable, Iterator
from typing import Any

from checker.intake.drafts import Draft
from rules.engine.entered import value_at
from rules.records.keys import keys_of
from rules.records.value_type import ValueType


def typed_values(
    drafts: list[Draft], is_wanted: Callable[[ValueType], bool]
) -> Iterator[tuple[Draft, str, dict[str, Any], str]]:
    """Each text of a wanted type, as its draft, its path, the part that holds it and its name there."""
    wanted = {
        kind: {key.path for key in keys_of(kind) if key.member.entry and is_wanted(key.member.entry)}
        for kind in {draft.kind for draft in drafts}
    }
    names = tuple({path.rpartition(".")[2] for paths in wanted.values() for path in paths})
    for draft in drafts:
        for path in draft.values:
            if path.endswith(names) and re.sub(r"\.[0-9]+\.", ".*.", path) in wanted[draft.kind]:
                above, _, name = path.rpartition(".")
                part = value_at(draft.typed, above) if above else draft.typed
                if isinstance(part, dict) and isinstance(part.get(name), str):
                    yield draft, path, part, name
