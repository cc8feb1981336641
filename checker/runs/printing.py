"""A run as the one JSON object that `check --json` prints."""

from collections.abc import Iterator
from functools import partial
from itertools import islice

import orjson

from checker.runs.logged_run import Run
from checker.runs.workers import work_through
from rules.engine.listing import Listing
from rules.engine.verdict import Result

BATCH = 50
BATCHES_HELD = 40


def json_pieces(run: Run, processes: int = 1) -> Iterator[bytes]:
    """The text in pieces, a verdict to a line. A large site's would take a gigabyte to hold."""
    listing, results = Listing(run.definitions, run.profile["values"]), run.results()
    heading = {"run": run.number, "profile": run.profile_name, "unchecked": run.unchecked, "skipped": run.skipped}
    yield orjson.dumps(heading)[:-1] + b',"verdicts":['
    separator = b"\n"
    while held := list(islice(results, BATCH * BATCHES_HELD)):
        batches = [held[start : start + BATCH] for start in range(0, len(held), BATCH)]
        for piece in filter(None, work_through(partial(_lines, listing), batches, processes)):
            yield separator + piece
            separator = b",\n"
    yield b"\n]}\n"


def _lines(listing: Listing, batch: list[Result]) -> bytes:
    return b",\n".join(orjson.dumps(verdict) for result in batch for verdict in listing.as_json(result))
