"""The calculation sheet behind a verdict: one form, which the PDF, the HTML, `explain` and the web service all show.

    reading = Reading(state, "us")
    for sheet in calculation_sheets(reading, reading.by_tag["PSV-101"], Text):
        print(as_text(sheet))

With the notation `Html`, hand each sheet to the macro `calculation_sheet`.
"""

from reports.calculation.formulas import Html, Text
from reports.calculation.lines import Line
from reports.calculation.sheets import CalculationSheet, calculation_sheets, in_reading_order
from reports.calculation.text import as_text

__all__ = ["CalculationSheet", "Html", "Line", "Text", "as_text", "calculation_sheets", "in_reading_order"]
