"""Registers in spreadsheets: `grids` reads the files, `headings` their headings and `tables` their records."""

from checker.intake.sheets.headings.mapping import MappingFile
from checker.intake.sheets.spreadsheet import read_sheets
from checker.intake.sheets.tables.columns import Column, describe_columns

__all__ = ["Column", "MappingFile", "describe_columns", "read_sheets"]
