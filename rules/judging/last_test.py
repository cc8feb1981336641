"""Which of a device's tests the rules judge."""

from collections.abc import Mapping
from typing import Any

from rules.engine.entered import STANDARD_ATMOSPHERE, level

AFTER_ANY_DATE = "9999"


def last_test(record: Mapping[str, Any], atmosphere: float = STANDARD_ATMOSPHERE) -> int:
    """The position of the latest test, counted from 1; 0 if there is none.

    A test without a date may be the latest, so it is taken to be. Of one day's tests, the highest as-received pop
    counts: a second pop after an overhaul must not hide the first.
    """

    def lateness(position: int) -> tuple[str, float, int]:
        test = record["tests"][position - 1]
        popped = test.get("as_received_pressure")
        return test.get("date", AFTER_ANY_DATE), level(popped, "Pa(a)", atmosphere) if popped else 0.0, len(test)

    return max(range(1, len(record.get("tests", ())) + 1), key=lateness, default=0)
