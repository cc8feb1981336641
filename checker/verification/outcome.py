"""What verification finds: a few separate checks, and what they come to."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from reports.wording import first_faults

TRUST = "signer_trusted"
EXIT_CODES = {"verified": 0, "altered": 1, "untrusted": 3}
CONCLUSIONS = {
    "verified": "Verified: no alteration was found.",
    "untrusted": "NOT VERIFIED: no alteration was found, but the signer is not known here.",
    "altered": "NOT VERIFIED: something was altered.",
}


class Answer(NamedTuple):
    """The answer to one question. `holds` is None where it could not be checked, which is no failure."""

    holds: bool | None
    details: list[str]


def refuted(faults: Sequence[str]) -> Answer:
    """The answer no, with the first of its reasons."""
    return Answer(False, first_faults(faults))


@dataclass(frozen=True)
class Verification:
    """The answers by name, such as `bytes_intact`, and further JSON `about` what was verified."""

    answers: dict[str, Answer]
    about: dict[str, Any] = field(default_factory=dict)

    @property
    def status(self) -> str:
        """`verified`; `untrusted` if only the signer is in doubt; otherwise `altered`."""
        failed = {name for name, answer in self.answers.items() if answer.holds is False}
        return "verified" if not failed else "untrusted" if failed == {TRUST} else "altered"

    @property
    def conclusion(self) -> str:
        """The status as a sentence."""
        return CONCLUSIONS[self.status]

    @property
    def exit_code(self) -> int:
        """The `verify` command's exit code."""
        return EXIT_CODES[self.status]

    def as_json(self) -> dict[str, Any]:
        """The documented JSON form."""
        return {
            "status": self.status,
            **{name: answer.holds for name, answer in self.answers.items()},
            "details": {name: answer.details for name, answer in self.answers.items()},
            **self.about,
        }
