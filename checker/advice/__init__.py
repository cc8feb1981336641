"""What would fix a finding, and how sure a pass is. Both judge variants of the records; neither logs anything."""

from checker.advice.advising import Advice, advise, advise_on, distinct_remedies, remedy_file
from checker.advice.passing_range import PassingRange
from checker.advice.remedies import Obstacle, Remedy
from checker.advice.sensitivity import Sensitivity

__all__ = [
    "Advice",
    "Obstacle",
    "PassingRange",
    "Remedy",
    "Sensitivity",
    "advise",
    "advise_on",
    "distinct_remedies",
    "remedy_file",
]
