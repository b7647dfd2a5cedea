"""The kernel's counter and model streams, with Python's errors."""

import contextlib
from collections.abc import Generator, Iterator, Sequence
from typing import NamedTuple

from sigma3 import _kernel
from sigma3.circuits.model import Cnf, Model, packed
from sigma3.common import machine
from sigma3.common.control import Control, in_threads
from sigma3.common.errors import Stopped
from sigma3.common.parameters import whole_number

DEFAULT_MEMORY = 1024  # MB.
UNLIMITED = 2**64 - 1  # The most steps that the kernel can count.

_MOST_MEGABYTES = 1 << 30  # In bytes, that still fits the kernel's integers.
# A batch spreads the cost of a call. Small ones keep the threads level and the progress moving.
_MOST_PER_BATCH = 256
_BATCHES_PER_THREAD = 8


class Weighing(NamedTuple):
    """What is known of a CNF: no model is lighter than `least`, which is None if it has none."""

    least: int | None = 0
    exact: bool = False  # `least` is τ.
    count: int | None = None  # type: ignore[assignment]  # It hides the tuple's method.


def memory_bytes(megabytes: int) -> int:
    """The cap, lowered to half of what the process may have: the rest is for everything else."""
    asked = whole_number(megabytes, "the memory cap in MB", 1, _MOST_MEGABYTES) << 20
    return min(asked, machine.memory() // 2)


def weigh(
    cnfs: Sequence[Cnf], counting: bool, steps: int, memory: int, jobs: int, control: Control
) -> Generator[tuple[int, Weighing], None, None]:
    """τ of each CNF and, if `counting`, its count, as far as `steps` each allow. In any order."""
    size = max(1, min(_MOST_PER_BATCH, len(cnfs) // (_BATCHES_PER_THREAD * jobs)))
    batches = [[packed(cnf) for cnf in cnfs[i : i + size]] for i in range(0, len(cnfs), size)]
    at_once = max(1, min(jobs, len(batches)))
    share = memory_bytes(memory) // at_once
    threads = jobs // at_once
    finished = in_threads(
        lambda batch, poll: _kernel.count(batch, counting, share, threads, steps, poll),
        batches,
        jobs,
        control,
    )
    with contextlib.closing(finished):
        for batch, results in finished:
            # Copies of one CNF give equal results, which then share one object.
            distinct = {
                (least, count): Weighing(least, count is not None, count if counting else None)
                for least, count in set(results)
            }
            yield from enumerate(map(distinct.__getitem__, results), batch * size)


def path_limit() -> Stopped:
    return Stopped("limit", "the search path outgrew its limit; try --algorithm sat")


@contextlib.contextmanager
def within_memory() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise path_limit() from None


def a_lightest_model(cnf: Cnf, control: Control) -> Model | None:
    with within_memory():
        stream = _kernel.LightestModels(
            cnf.n, packed(cnf), (), control.poll, cnf.n, memory_bytes(DEFAULT_MEMORY)
        )
        return stream.next_model()
