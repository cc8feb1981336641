"""Exports and templates as files, each whole or not at all. The record models load only once one is written."""

import os
from collections.abc import Mapping, Sequence
from pathlib import PurePath
from typing import Any

from checker.register.revisions import read_records
from checker.register.settings import site_settings
from checker.site import Site
from reports.files import write_whole
from reports.shown_state import in_tag_order
from rules.errors import BadInput
from rules.judging import Record


def export_register(site: Site, path: str | os.PathLike[str]) -> int:
    """Writes the records in service to a file, in the format that its name ends in. Gives their number."""
    content, count = exported_register(site, _form_of(path))
    write_whole(path, content)
    return count


def exported_register(site: Site, form: str) -> tuple[bytes, int]:
    """The content of such a file, and the number of records in it."""
    with site.reading():
        records, settings = read_records(site), site_settings(site)
    if not records:
        raise BadInput(
            "The register is empty, so there is nothing to export. For a workbook to fill in, see `template`."
        )
    return _content(form, records, records, settings), len(records)


def write_drafts(site: Site, path: str | os.PathLike[str], drafts: Sequence[Record]) -> None:
    """Writes records that are not stored yet to a new file, to be reviewed and imported."""
    _require_new(path)
    write_whole(path, exported_drafts(site, _form_of(path), drafts))


def exported_drafts(site: Site, form: str, drafts: Sequence[Record]) -> bytes:
    """The content of that file."""
    by_tag = {draft["tag"]: draft for draft in drafts}
    return _content(form, by_tag, read_records(site) | by_tag, {})


def _content(
    form: str, records: Mapping[str, Record], register: Mapping[str, Record], site: Mapping[str, Any]
) -> bytes:
    from checker.exporting.cause_matrix import with_scenarios_shown
    from checker.exporting.formats import register_as

    shown = with_scenarios_shown(records, register) if form == "xlsx" else records
    return register_as(form, (shown[tag] for tag in in_tag_order(records)), site)


def _form_of(path: str | os.PathLike[str]) -> str:
    return PurePath(path).suffix.lstrip(".").casefold()


def _require_new(path: str | os.PathLike[str]) -> None:
    if os.path.lexists(path):
        raise BadInput(f"{path} exists already, and may hold your work. Give another name.")


def write_template(path: str | os.PathLike[str], system: str = "si", every_key: bool = False) -> None:
    """Writes the template to a new .xlsx file."""
    from checker.exporting.template import template_workbook

    if PurePath(path).suffix.casefold() != ".xlsx":
        raise BadInput(f"The template is a workbook, so end the name in .xlsx: {path}. For YAML, see `init`.")
    _require_new(path)
    write_whole(path, template_workbook(system, every_key))
