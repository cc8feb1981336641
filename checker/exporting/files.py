"""Exports and templates as files, each whole or not at all. The record models load only once one is written."""

import os
from pathlib import PurePath

from checker.register.revisions import read_records
from checker.register.settings import site_settings
from checker.site import Site
from reports.files import write_whole
from reports.shown_state import in_tag_order
from rules.errors import BadInput


def export_register(site: Site, path: str | os.PathLike[str]) -> int:
    """Writes the records in service to a file, in the format that its name ends in. Gives their number."""
    content, count = exported_register(site, PurePath(path).suffix.lstrip(".").casefold())
    write_whole(path, content)
    return count


def exported_register(site: Site, form: str) -> tuple[bytes, int]:
    """The content of such a file, and the number of records in it."""
    from checker.exporting.formats import register_as

    with site.reading():
        records, settings = read_records(site), site_settings(site)
    if not records:
        raise BadInput(
            "The register is empty, so there is nothing to export. For a workbook to fill in, see `template`."
        )
    ordered = (records[tag] for tag in in_tag_order(records))
    return register_as(form, ordered, settings), len(records)


def write_template(path: str | os.PathLike[str], system: str = "si", every_key: bool = False) -> None:
    """Writes the template to a new .xlsx file."""
    from checker.exporting.template import template_workbook

    if PurePath(path).suffix.casefold() != ".xlsx":
        raise BadInput(f"The template is a workbook, so end the name in .xlsx: {path}. For YAML, see `init`.")
    if os.path.lexists(path):
        raise BadInput(f"{path} exists already, and may hold your work. Give another name.")
    write_whole(path, template_workbook(system, every_key))
