"""Replays the evidence of a signer whom nobody vouches for, in a process with limited time and memory.

Limits on size do not bound the work: a few records can ask for a transient of a billion steps.
"""

import os
import subprocess
import sys
from contextlib import suppress
from typing import Any

import orjson

from checker.progress import silent
from checker.verification.outcome import Answer, refuted
from checker.verification.verdicts import replayed
from reports.evidence import BadEvidence, for_replay
from reports.processes import python_running

MOST_SECONDS = 60
MOST_MEMORY = 2 * 2**30
TOO_MUCH = (
    "The signer is not trusted, and its evidence takes more time or memory than a stranger is given. "
    "With the signer's certificate in --trust it is replayed in full."
)


def replayed_within_limits(attachment: bytes) -> tuple[Answer, dict[str, Any] | None] | None:
    """As `replayed`, or None if the evidence could not be read and replayed within the limits."""
    # Each thread of the linear algebra library would set aside memory of its own.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    try:
        done = subprocess.run(
            python_running(__name__, "serve"),
            input=attachment,
            capture_output=True,
            timeout=MOST_SECONDS,
            env=environment,
            check=True,
        )
    except (subprocess.SubprocessError, OSError):
        return None
    *answer, counts = orjson.loads(done.stdout.splitlines()[-1])
    return Answer(*answer), counts


def serve() -> None:
    """The other process: evidence in, and the answer out as one line."""
    _limit_this_process()
    try:
        answer, counts = replayed(for_replay(sys.stdin.buffer.read()), silent)
    except BadEvidence as error:
        answer, counts = refuted([str(error)]), None
    sys.stdout.buffer.write(b"\n" + orjson.dumps([*answer, counts]))


def _limit_this_process() -> None:
    """Only Linux enforces the limit on memory. That on processor time ends this process if its parent is gone."""
    if sys.platform != "win32":
        import resource

        for limit, most in (
            (resource.RLIMIT_CORE, 0),
            (resource.RLIMIT_CPU, MOST_SECONDS),
            (resource.RLIMIT_DATA, MOST_MEMORY),
        ):
            with suppress(ValueError, OSError):
                resource.setrlimit(limit, (most, most))
