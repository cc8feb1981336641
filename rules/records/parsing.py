"""From a record as typed to its stored form, with all its faults at once."""

import functools
from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from rules.engine.entered import STANDARD_ATMOSPHERE, UNKNOWN
from rules.errors import BadInput
from rules.kinds import KINDS
from rules.kinds.kind import loaded
from rules.records.fluid import has_use_for
from rules.records.keys import keys_of
from rules.records.models import MODELS, members
from rules.records.scrutiny import Part, Remark, Scrutiny
from rules.records.spelling import Doubtful, Placeholder, nearest, quoted

NO_TAG = "?"
"""Stands in for a tag that is missing, so that the record's other faults are found too."""

EXPECTED_LIST = "a list is expected here, even of one item: start each with '- ', or put them in [ ]"
EXPECTED_PART = "keys with their values are expected here, as in {length: 2 m}"
MEANINGFUL_WHEN_EMPTY = ("relieved_by", "inlet", "outlet")


class RecordError(BadInput):
    """A record cannot be stored. `faults` holds the path and message of each cause."""

    def __init__(self, faults: list[Remark]) -> None:
        super().__init__("\n".join(": ".join(filter(None, fault)) for fault in faults))
        self.faults = faults


def parse_record(kind: str, typed: Mapping[str, Any], atmosphere: float = STANDARD_ATMOSPHERE) -> Part:
    """The stored form of a record of one of the `KINDS`, or of the `site`. Raises RecordError."""
    if kind not in MODELS:
        raise RecordError([Remark("kind", f"{quoted(kind)} is not one of {', '.join(KINDS)}")])
    scrutiny = Scrutiny(atmosphere)
    record = read_record(kind, typed, scrutiny)
    if scrutiny.faults:
        raise RecordError(scrutiny.faults)
    return record


def read_record(kind: str, typed: Mapping[str, Any], scrutiny: Scrutiny) -> Part:
    """As much of the stored form as is sound. The faults and notices go to `scrutiny`."""
    model = MODELS[kind]
    if not isinstance(typed, Mapping):
        scrutiny.refuse("", EXPECTED_PART)
        return {}
    while True:
        try:
            record: Part = model.model_validate(typed).model_dump(exclude_unset=True)
            break
        except ValidationError as invalid:
            typed = _mended(kind, typed, invalid, scrutiny)
    if kind == "site":
        return record
    if settle := loaded(KINDS[kind].settle):
        settle(record, scrutiny)
    for path in scrutiny.unknown:
        _state_unknown(record, path.split("."))
    return {"kind": kind} | _without_empty_parts(record)


def _mended(kind: str, typed: Mapping[str, Any], invalid: ValidationError, scrutiny: Scrutiny) -> Part:
    """A copy with each value in error replaced or taken out, so that the checks across keys still see the rest."""
    mended: Part = _copied(typed)
    for error in invalid.errors(include_url=False):
        _replace(mended, error["loc"], _reading(kind, error, scrutiny))
    return mended


def _reading(kind: str, error: ErrorDetails, scrutiny: Scrutiny) -> str | None:
    """Notes what is wrong with a value, and gives the text to read in its place, if any."""
    steps = error["loc"]
    path = ".".join(str(step + 1) if isinstance(step, int) else step for step in steps)
    cause = error.get("ctx", {}).get("error")
    if steps == ("tag",) and kind != "site":
        absent = error["type"] == "missing" or isinstance(cause, Placeholder)
        scrutiny.refuse(path, "every record needs a tag" if absent else str(cause))
        return NO_TAG
    if isinstance(cause, Doubtful) and (cause.anywhere or scrutiny.spreadsheet):
        if cause.notice:
            scrutiny.notice(path, cause.notice)
        if isinstance(cause, Placeholder):
            scrutiny.unknown += [path] * cause.is_unknown
        elif cause.reading is None and cause.notice:
            scrutiny.unused.append(path)
        return cause.reading
    if error["type"] in ("extra_forbidden", "invalid_key"):
        parts = tuple(step for step in steps[:-1] if isinstance(step, str))
        scrutiny.refuse(path, _unknown_key(kind, parts, str(steps[-1])))
    elif cause:
        scrutiny.refuse(path, str(cause))
    elif error["input"] is not None or isinstance(steps[-1], int):
        scrutiny.refuse(path, EXPECTED_LIST if error["type"] == "list_type" else EXPECTED_PART)
    return None


@functools.lru_cache(maxsize=1024)
def _unknown_key(kind: str, parts: tuple[str, ...], name: str) -> str:
    model = MODELS[kind]
    for part in parts:
        model = members(model)[part].model or model
    if name[:1].isdigit():
        return "unknown key; inside { } a comma ends a value, so write the number before it without one"
    elsewhere = [key.path for key in keys_of(kind) if key.path.rpartition(".")[2] == name]
    if elsewhere:
        return f"this key does not belong here; did you mean {elsewhere[0].replace('*', '1')}?"
    if meant := nearest(name, members(model)):
        return f"unknown key; did you mean {meant}?"
    return f"unknown key; use one of: {', '.join(members(model))}"


def _copied(typed: Any) -> Any:
    if isinstance(typed, str):
        return typed
    if isinstance(typed, Mapping):
        return {str(name): _copied(value) for name, value in typed.items()}
    return [_copied(value) for value in typed] if isinstance(typed, list | tuple) else typed


def _replace(typed: Any, steps: Sequence[int | str], reading: str | None) -> None:
    step, inner = steps[0], None
    if isinstance(typed, list) and isinstance(step, int):
        inner = typed[step]
    elif step in typed or reading is not None:
        inner = typed.get(step)
    else:
        # The value came from the text of a neighbouring key, as a schedule may from `size`.
        step = "schedule" if step == "wall" and "schedule" in typed else "size"
    if steps[1:] and isinstance(inner, dict | list):
        _replace(inner, steps[1:], reading)
    elif isinstance(typed, list):
        typed[int(step)] = {}
    elif reading is None:
        typed.pop(step, None)
    else:
        typed[step] = reading


def _state_unknown(record: Part, steps: list[str]) -> None:
    """Lists a key among the `UNKNOWN` of its part, unless the rest of the part makes it needless."""
    part: Any = record
    *above, name = steps
    if above == ["not_credible"]:
        # A cause that nobody has answered yet is open, which has no default to withhold.
        return
    for step in above:
        part = part[int(step) - 1] if isinstance(part, list) else part.setdefault(step, {})
    is_fluid = bool(above) and above[-1] in ("fluid", "gas", "liquid")
    if name not in part and (not is_fluid or has_use_for(part, name)):
        part[UNKNOWN] = sorted({*part.get(UNKNOWN, ()), name})


def _without_empty_parts(part: Part) -> Part:
    """An empty part says no more than an absent one, and must not make a second form of the same record."""
    for name, value in list(part.items()):
        if type(value) is dict:
            _without_empty_parts(value)
        elif type(value) is list:
            for item in value:
                if type(item) is dict:
                    _without_empty_parts(item)
        else:
            continue
        if not value and name not in MEANINGFUL_WHEN_EMPTY:
            del part[name]
    return part
