"""From records to results: which records bear on each other, their sheets, and their verdicts.

A record is the plain JSON that `rules.records` makes: SI numbers, with its `kind` beside its `tag`.
"""

from rules.judging.groups import LinkFault, Record, groups, link_faults, ties
from rules.judging.judge import Judge

__all__ = ["Judge", "LinkFault", "Record", "groups", "link_faults", "ties"]
