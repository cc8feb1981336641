"""Writes the register, or an empty one to fill in, in a form that can be imported again."""

from checker.exporting.files import export_register, write_drafts, write_template

__all__ = ["export_register", "write_drafts", "write_template"]
