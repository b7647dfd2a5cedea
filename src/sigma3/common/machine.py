"""The cores and the memory that this process may use.

Under SLURM, Docker or Kubernetes that is far less than the machine has. Linux keeps such limits in
control groups. A process belongs to one group for each resource, and those above it bind too.
"""

import contextlib
import functools
import math
import os
import resource
from collections.abc import Iterator

_PROCESS = "/proc/self"


def _words_in(*path: str) -> list[str]:
    try:
        with open(os.path.join(*path), encoding="utf-8", errors="surrogateescape") as file:
            return file.read().split()
    except OSError:
        return []


def _lines_of(name: str) -> list[str]:
    try:
        with open(f"{_PROCESS}/{name}", encoding="utf-8", errors="surrogateescape") as file:
            return file.read().splitlines()
    except OSError:
        return []


def _groups(controller: str) -> Iterator[str]:
    """The folders of this process's groups and those above them, in both versions of cgroups."""
    paths = {}
    for line in _lines_of("cgroup"):
        _, controllers, path = line.split(":", 2)
        if not controllers:
            paths["cgroup2"] = path
        elif controller in controllers.split(","):
            paths["cgroup"] = path
    for line in _lines_of("mountinfo"):
        mount, _, system = line.partition(" - ")
        kind = system.partition(" ")[0]
        if kind not in paths:
            continue
        root, folder = mount.split(" ")[3:5]  # A container sees only a part of the tree.
        below = os.path.relpath(paths[kind], root).split("/")
        for depth in range(len(below) + 1):
            yield os.path.join(folder, *below[:depth])


def _core_quotas() -> Iterator[int]:
    for group in _groups("cpu"):
        words = _words_in(group, "cpu.max")
        words += _words_in(group, "cpu.cfs_quota_us") + _words_in(group, "cpu.cfs_period_us")
        with contextlib.suppress(ValueError):  # "max", or no such file.
            quota, period = map(int, words)
            if quota > 0:
                yield math.ceil(quota / period)


def _memory_limits() -> Iterator[int]:
    for group in _groups("memory"):
        for name in ("memory.max", "memory.high", "memory.limit_in_bytes"):
            yield from map(int, filter(str.isdigit, _words_in(group, name)))


@functools.cache
def _group_limits() -> tuple[list[int], list[int]]:
    return list(_core_quotas()), list(_memory_limits())


def cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)  # macOS has none.
    usable = len(affinity(0)) if affinity else os.cpu_count() or 1
    return min([usable, *_group_limits()[0]])


def memory() -> int:
    """In bytes."""
    physical = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    own = (resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    finite = (limit for limit in own if limit != resource.RLIM_INFINITY)
    return min([physical, *finite, *_group_limits()[1]])
