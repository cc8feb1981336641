"""What one row says."""

from dataclasses import dataclass, field

from checker.intake.drafts import Fault
from checker.intake.sheets.tables.stand_ins import Values
from rules.records.spelling import tidy


@dataclass(slots=True)
class Row:
    """Of its `record`, of the scenario or pipe that is its `part`, and of a `test`."""

    number: int
    record: Values = field(default_factory=dict)
    part: Values = field(default_factory=dict)
    test: Values = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    attributes: dict[str, str] = field(default_factory=dict)
    unmapped: dict[str, str] = field(default_factory=dict)

    def keep(self, label: str, text: str, bearing: str = "") -> None:
        """Keeps a text that no key takes. With a `bearing`, it withholds the passes that it could move."""
        self.attributes[label] = tidy(text)
        if bearing:
            self.unmapped[label] = bearing
