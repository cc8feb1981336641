"""Finds the slips in rules: names that lead nowhere, and units that do not agree."""
