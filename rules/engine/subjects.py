"""How a subject is declared: what one sheet stands for, where it finds its keys, and the sheets that it may read."""

from collections.abc import Mapping
from dataclasses import dataclass, field

SUBJECTS: dict[str, "Subject"] = {}


class Link:
    """Leads to sheets of the subjects in `to`. `meaning` names them in the words of the catalogue."""

    def __init__(self, to: str | tuple[str, ...], meaning: str) -> None:
        self.to = (to,) if isinstance(to, str) else to
        self.meaning = meaning


@dataclass(frozen=True)
class Subject:
    """A kind of sheet. Rules are checked against this, so a link that is laid out must be declared here."""

    name: str
    each: str
    """What gets one sheet, in words that complete "Judged on"."""
    kinds: tuple[str, ...]
    """The kinds of record that it reads its keys from. None listed means any."""
    links: Mapping[str, Link] = field(default_factory=dict)
    scenario: str | None = None
    """The path in the record that `scenario.` stands for in a key; None if the sheet has no scenario."""
    pipe: str | None = None
    """The same for `pipe.`; empty where the record itself is the pipe."""
    part_of: tuple[str, ...] = ()
    """For a device's pipe: the subjects from whose sheet it reads all but its own `PipeFact`s."""
    is_judged: bool = True

    def __post_init__(self) -> None:
        if self.name in SUBJECTS:
            raise ValueError(f"the subject {self.name} is declared twice")
        SUBJECTS[self.name] = self
