"""Sharing batches of work among the processor's cores."""

import gc
import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

LEAST_BATCHES_EACH = 2
MOST_PROCESSES = 4
"""One process stores or prints the answers, and more workers than this would only wait for it."""

Batch = TypeVar("Batch")
Answer = TypeVar("Answer")


def usable_cores() -> int:
    """How many processes are worth starting. Forking is safe only on Linux."""
    return min(len(os.sched_getaffinity(0)), MOST_PROCESSES) if sys.platform == "linux" else 1


def work_through(work: Callable[[Batch], Answer], batches: Sequence[Batch], processes: int = 1) -> Iterator[Answer]:
    """The answer to each batch, in order.

    More `processes` than one are forked: the caller must have no other thread, and `work` must not use the database.
    """
    processes = min(processes, len(batches) // LEAST_BATCHES_EACH)
    return _forked(work, batches, processes) if processes > 1 else map(work, batches)


def _forked(work: Callable[[Batch], Answer], batches: Sequence[Batch], processes: int) -> Iterator[Answer]:
    """Plain pipes and not a pool: a pool's workers would outlive a killed writer, and hold its connection open."""
    import multiprocessing

    context = multiprocessing.get_context("fork")
    receivers: list[Connection] = []
    workers = []
    try:
        # Workers inherit the mask, so Ctrl-C reaches only this process, which then ends them.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            for turn in range(processes):
                receiver, sender = context.Pipe(duplex=False)
                receivers.append(receiver)
                worker = context.Process(
                    target=_serve, args=(work, batches[turn::processes], sender, receivers), daemon=True
                )
                with sender, suppress(OSError):
                    worker.start()
                    workers.append(worker)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        for position, batch in enumerate(batches):
            try:
                answer = receivers[position % processes].recv()
            except (EOFError, OSError):
                # The worker was killed or never started, perhaps for want of memory. Its share is done here.
                answer = work(batch)
            yield answer
    finally:
        for worker in workers:
            worker.kill()
            worker.join()
        for receiver in receivers:
            receiver.close()


def _serve(
    work: Callable[[Batch], Answer], batches: Sequence[Batch], sender: "Connection", receivers: "list[Connection]"
) -> None:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    for receiver in receivers:
        receiver.close()
    gc.freeze()
    for batch in batches:
        sender.send(work(batch))
