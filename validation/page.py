"""The validation page as a whole."""

from pathlib import Path

from validation import fatigue, loads, real_fluids, stability, tube_rupture, valves, vibration

PAGE = Path(__file__).parent.parent / "docs" / "validation.md"
SUBJECTS = (stability, valves, loads, real_fluids, vibration, fatigue, tube_rupture)
INTRODUCTION = """# Validation

Each published figure beside ours. `python -m validation` writes this page, and a test fails when it is out of date.
The data and their credits are in [fixtures/published](../fixtures/published/README.md).
"""


def page() -> str:
    """The page's Markdown."""
    sections = [section.as_markdown() for subject in SUBJECTS for section in subject.sections()]
    return "\n".join([INTRODUCTION, *sections])
