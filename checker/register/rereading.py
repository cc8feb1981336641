"""Records that files change although the plant has not changed, and that therefore need no proposal.

No rule reads an attribute. And a spreadsheet that the first release read gives more today: its other columns, and
what its cells state to be unknown.
"""

import re
from collections.abc import Iterator, Mapping
from pathlib import PurePath
from typing import Any

from checker.register.amending import Amendment
from checker.register.differences import FieldChange, field_changes
from checker.register.revisions import read_revisions
from checker.site import Site
from rules.judging import Record

_NEWLY_READ = re.compile(
    r"(attributes|unmapped|tests)\..*|test_interval|model|serial_number|code|operating_pressure|upstream_disk"
    r"|combination_factor|telltale|block_valves|variable_back_pressure|outlet_rating|pressure_drop|at_flow"
    r"|.*\.(label|composition|specific_heat|expansion_coefficient)|(.*\.)?(rise|support_span|branches\..*)"
    r"|scenarios\.\d+\.(cause|basis|accumulation|overpressure_limit|back_pressure_factor|latent_heat|heat_input|source_\w+)"
)
"""The keys that the first release had no column for."""


def only_read_anew(site: Site, amendment: Amendment, sources: Mapping[str, Any]) -> Iterator[str]:
    """Those among the changed records."""
    from checker.intake.files import SPREADSHEETS

    for tag, revision in read_revisions(site, amendment.changed).items():
        before, after, old, new = revision.record, amendment.after[tag], revision.source, sources.get(tag, {})
        is_upgraded = "reader" in new and "reader" not in old
        if _without_attributes(before) == _without_attributes(after) or (
            is_upgraded
            and PurePath(old.get("file", "")).suffix.casefold() in SPREADSHEETS
            and all(_is_read_anew(change, old, new) for change in field_changes(before, after))
        ):
            yield tag


def _without_attributes(record: Record) -> Record:
    return {key: value for key, value in record.items() if key != "attributes"}


def _is_read_anew(change: FieldChange, old: Mapping[str, Any], new: Mapping[str, Any]) -> bool:
    path, before, after = change
    was, now = (source["values"].get(path, ("", ""))[1] for source in (old, new))
    if before is None or before == "none":
        is_implied = after == "TBD" or (path, after) == ("role", "spare") or (path == "size" and "x" in str(after))
        is_same_cell = old["sha256"] == new["sha256"] or (was and was == now)
        return bool(is_same_cell or is_implied or _NEWLY_READ.fullmatch(path) or _is_renamed(path, old, new))
    if path == "superimposed_back_pressure" and (variable := new["values"].get("variable_back_pressure")):
        # The two were added up, and logged as typed in both cells.
        return bool(was == ", ".join(filter(None, (now, variable[1]))))
    return _is_renamed(path, old, new) or (not was and old["sha256"] == new["sha256"])


def _is_renamed(path: str, old: Mapping[str, Any], new: Mapping[str, Any]) -> bool:
    """Whether it is a fluid's name, which was read from the same text, and may now be its label."""
    fluid = path.removesuffix(".name")
    was, now = (
        {source["values"][key][1] for key in (f"{fluid}.name", f"{fluid}.label") if key in source["values"]}
        for source in (old, new)
    )
    return fluid.endswith("fluid") and bool(was) and was == now
