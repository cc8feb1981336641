"""Judging many groups, in batches, on one core or on several."""

import gc
import os
import signal
import sys
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from checker.runs.results import Packed, pack
from rules.judging import Judge, Record

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

BATCH = 200
"""Records whose results are stored together."""
LEAST_BATCHES_EACH = 2
MOST_PROCESSES = 4
"""One process stores the results, and more judges than this would only wait for it."""

Batch = list[list[Record]]


def usable_cores() -> int:
    """How many processes are worth starting. Forking is safe only on Linux."""
    return min(len(os.sched_getaffinity(0)), MOST_PROCESSES) if sys.platform == "linux" else 1


def judge_batches(judge: Judge, groups: Sequence[list[Record]], processes: int = 1) -> Iterator[list[Packed]]:
    """The results of the groups, in order. More `processes` are forked, so the caller must have no other thread."""
    batches = _batches(groups)
    processes = min(processes, len(batches) // LEAST_BATCHES_EACH)
    if processes > 1:
        return _forked(judge, batches, processes)
    return (_judge(judge, batch) for batch in batches)


def _batches(groups: Sequence[list[Record]]) -> list[Batch]:
    batches: list[Batch] = []
    room = 0
    for group in groups:
        if room <= 0:
            batches.append([])
            room = BATCH
        batches[-1].append(group)
        room -= len(group)
    return batches


def _judge(judge: Judge, batch: Batch) -> list[Packed]:
    return [pack(result) for group in batch for result in judge.judge_group(group)]


def _forked(judge: Judge, batches: list[Batch], processes: int) -> Iterator[list[Packed]]:
    """Plain pipes and not a pool: a pool's workers would outlive a killed writer, and hold its connection open."""
    import multiprocessing

    context = multiprocessing.get_context("fork")
    receivers: list[Connection] = []
    workers = []
    try:
        for turn in range(processes):
            receiver, sender = context.Pipe(duplex=False)
            receivers.append(receiver)
            worker = context.Process(target=_work, args=(judge, batches[turn::processes], sender, receivers))
            with sender:
                worker.start()
            workers.append(worker)
        for position, batch in enumerate(batches):
            try:
                packed = receivers[position % processes].recv()
            except (EOFError, OSError):
                # The worker was killed, perhaps for want of memory. Its share is done here.
                packed = _judge(judge, batch)
            yield packed
    finally:
        for worker in workers:
            worker.kill()
            worker.join()
        for receiver in receivers:
            receiver.close()


def _work(judge: Judge, batches: list[Batch], sender: "Connection", receivers: "list[Connection]") -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    for receiver in receivers:
        receiver.close()
    # Sheets refer to each other. Freeing them early keeps the work in the processor's cache.
    gc.freeze()
    gc.set_threshold(700)
    for batch in batches:
        sender.send(_judge(judge, batch))
