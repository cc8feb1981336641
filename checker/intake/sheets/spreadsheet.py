"""Reads one spreadsheet file: picks the sheets that hold the register, and says why it leaves any out."""

from pathlib import PurePath

from checker.intake.drafts import Fault, Reading, SheetRole
from checker.intake.sheets.grids import read_grids
from checker.intake.sheets.grids.grid import Grid
from checker.intake.sheets.grids.limits import Unreadable
from checker.intake.sheets.headings.band import find_band, headings_in, likeliest_band, upright
from checker.intake.sheets.headings.mapping import IGNORE, Mapping, MappingFile, advice, folded, load_mapping
from checker.intake.sheets.headings.meaning import check_mapping, meanings
from checker.intake.sheets.headings.vocabulary import is_supplementary
from checker.intake.sheets.tables.headed_sheet import HeadedSheet
from checker.intake.sheets.tables.register import drafts_of
from checker.intake.sheets.tables.roles import named_role, role_of
from checker.intake.sheets.tables.site import read_site
from rules.records.spelling import quoted

_OF_A_REPORT = {"Tag", "Rule", "Status", "Limit", "Margin"}
_NO_HEADINGS = (
    "no row of known headings was found; a register needs a column of tags, headed Tag or PSV No, for example. "
    f"For other headings, {advice('columns', 'Your heading', 'tag')}"
)
_SURELY_A_TABLE = 4
"""With so many known headings, a sheet that has no tag is not left out but refused."""


def read_sheets(name: str, data: bytes, mapping: MappingFile = None) -> Reading:
    """The records in a workbook or a text table, as typed. Raises BadInput if the file cannot be read at all."""
    reading = Reading(spreadsheet=True)
    if sheets := headed_sheets(name, data, mapping, reading):
        reading.drafts = drafts_of(sheets)
    elif not reading.site:
        reading.faults.append(Fault(name, "", "", "", _NO_HEADINGS))
    if not (reading.drafts or reading.site or reading.faults):
        reading.notices.append(f"{name}: it holds no records")
    return reading


def headed_sheets(name: str, data: bytes, mapping: MappingFile, reading: Reading) -> list[HeadedSheet]:
    """The sheets that hold the register. `reading` learns what each sheet of the file is taken for."""
    rules = load_mapping(mapping)
    check_mapping(rules)
    grids, notice = read_grids(data, lambda cells: headings_in(cells, rules))
    reading.notices += [f"{name}: {notice}"] if notice else []
    sheets = []
    for grid in (grid for grid in grids if any(grid.rows)):
        site = reading.site
        sheets += [found] if (found := _sheet(name, grid, rules, reading, alone=len(grids) == 1)) else []
        role = found.role.name if found else IGNORE if reading.site is site else "site"
        reading.sheets.append(SheetRole(name, grid.name, grid.name or PurePath(name).stem, role))
    return sheets


def _sheet(file: str, grid: Grid, mapping: Mapping, reading: Reading, alone: bool) -> HeadedSheet | None:
    title = grid.name or PurePath(file).stem
    named, is_mapped = named_role(title, mapping), folded(title) in mapping.sheets

    left_out = f"{file}, sheet {quoted(title)}: left out, as"
    if named == IGNORE and (is_mapped or not alone):
        return None
    if grid.hidden and not is_mapped:
        reading.notices.append(f"{left_out} it is hidden; to read it, unhide it")
        return None
    as_saved, grid = grid, upright(grid, mapping)
    band = find_band(grid, mapping)
    keys = [{meaning.key for meaning in meanings(heading, mapping)} for heading in band.headings] if band else []
    has_tag = any("tag" in of_column for of_column in keys)
    # A title block has a date, a status and somebody who it is by.
    count = sum(bool(each) and (has_tag or not all(map(is_supplementary, each))) for each in keys)
    if named == "site" and (is_mapped or not (has_tag and count > 1)):
        reading.site = read_site(as_saved) or reading.site
        if reading.site or is_mapped:
            return None
    if not band and (alone or is_mapped) and named != "site":
        band = likeliest_band(grid)
    if not band or not (
        alone or is_mapped or (has_tag and count > 1) or count >= _SURELY_A_TABLE or (named and has_tag)
    ):
        if named != "site":
            reading.notices.append(f"{left_out} it has no column of tags beside other known headings")
        return None
    if _OF_A_REPORT.issubset(band.headings):
        raise Unreadable("it is a report of verdicts, not a register; `export` writes one that can be imported")
    return HeadedSheet(file, grid, band, role_of(title, band.headings, mapping), mapping, reading)
