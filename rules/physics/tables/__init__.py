"""Published tables that the methods need.

- `pipe-materials.csv`: G. A. Melhem, Estimate Vibration Risk for Relief and Process Piping, 2012.
- `valve-constants.csv`: G. A. Melhem, Analysis of PRV Stability in Relief Systems, Part II.
"""

import csv
from pathlib import Path


def read_table(name: str) -> list[dict[str, str]]:
    """The rows of a table in this folder."""
    with Path(__file__).with_name(name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
