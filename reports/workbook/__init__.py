"""Workbooks: the verdicts of a run, and the plain tables from which every workbook is made."""

from reports.workbook.tables import Field, Table, workbook
from reports.workbook.verdicts import verdict_workbook

__all__ = ["Field", "Table", "verdict_workbook", "workbook"]
