"""Writes the register, or an empty one to fill in, in a form that can be imported again."""

from checker.exporting.export import export_register, register_as
from checker.exporting.template import template_workbook, write_template

__all__ = ["export_register", "register_as", "template_workbook", "write_template"]
