"""Registers as users keep them, read into stored records that remember where each value came from."""

from checker.intake.drafts import Fault, IntakeError
from checker.intake.files import read_bytes, read_files
from checker.intake.result import Intake, Skipped

__all__ = ["Fault", "Intake", "IntakeError", "Skipped", "read_bytes", "read_files"]
