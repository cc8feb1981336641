"""Finds the slips in rules: names that lead nowhere, and units that do not agree. Many would otherwise give a pass."""

from rules.slips.proofreading import slips_in

__all__ = ["slips_in"]
