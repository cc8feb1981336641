"""A key's path in the words that a sentence needs."""

import re
from collections.abc import Mapping
from typing import Any

from rules.phrases import capitalised
from rules.records.models import MODELS, Member, members
from rules.records.value_type import Model

_QUOTED_OR_PLACE = re.compile(
    r"""(?<!\w)'[^']*'|"[^"]*"|“[^”]*”|(?:^|(?<=[:;] ))([a-z_]+(?:\.[a-z0-9_-]+)*)(?=: )""", re.M
)


def label_of(path: str, record: Mapping[str, Any] | None = None, kind: str = "") -> str:
    """A phrase to follow "the": `inlet.1.length` is "length of inlet pipe 1".

    With the `record`, scenarios and pipes go by their names. With neither record nor `kind`, the first kind that has
    the path is taken. A position may be `*`, and a neighbour's key reads `TAG: path`.
    """
    owner, _, path = path.rpartition(": ")
    if owner:
        return f"{label_of(path)} of {owner}"
    own = MODELS.get(kind or (record or {}).get("kind", ""))
    if own and (phrase := _phrase(own, path.split("."), record)):
        return phrase
    phrases = (_phrase(model, path.split("."), record) for model in MODELS.values())
    return next(filter(None, phrases), path.replace("_", " ").replace(".", " "))


def in_labels(message: str) -> str:
    """A message on a file, with a label for each path that says where it is, as in `PSV-1: mawp: ...`."""

    def label(found: re.Match[str]) -> str:
        is_key = found[1] and any(_phrase(model, found[1].split("."), None) for model in MODELS.values())
        return capitalised(label_of(found[1])) if is_key else found[0]

    return _QUOTED_OR_PLACE.sub(label, message)


def _phrase(model: type[Model], steps: list[str], held: Any) -> str:
    """Empty if the model has no such key."""
    name, *rest = steps
    if not (member := members(model).get(name)):
        return ""
    value = held.get(name) if isinstance(held, Mapping) else None
    if not member.model or not rest:
        return member.label
    if member.many:
        position, *rest = rest
        found = value[int(position) - 1 :] if isinstance(value, list) and position.isdecimal() else []
        value = found[0] if found else None
        part = _item(member, position, value)
        if not rest:
            return f"{member.item} {position}".removesuffix(" *")
    else:
        phase = value.get("phase") if isinstance(value, Mapping) and "phase" not in rest else None
        part = phase if phase in ("gas", "liquid") else member.label
    inner = _phrase(member.model, rest, value)
    within = member.within or ("{key} of {part}" if member.many else "{key} of the {part}")
    return inner and within.format(key=inner, part=part)


def _item(member: Member, position: str, item: Any) -> str:
    numbered = f"{member.item} {position}" if position.isdecimal() else f"the {member.item}"
    name = item.get("name", numbered) if isinstance(item, Mapping) else numbered
    return numbered if name == numbered else f'"{name}"' if member.within else f'{member.item} "{name}"'
