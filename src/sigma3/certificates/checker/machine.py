"""The cores and the memory at hand. Nothing here bears on soundness.

Under SLURM or Docker, a process may use far less than the machine has. Linux keeps such limits in
control groups, and every group above a process's own binds it too.
"""

import itertools
import math
import os
import re
from collections.abc import Iterator

OWN_PROCESS = "/proc/self"
QUOTA_FILES = ("cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us")
MEMORY_FILES = ("memory.max", "memory.high", "memory.limit_in_bytes")


def text_if_any(path: str) -> str:
    try:
        with open(path, encoding="utf-8", errors="surrogateescape") as file:
            return file.read()
    except OSError:
        return ""


def group_settings(controller: str, files: tuple[str, ...]) -> Iterator[list[str]]:
    """The words in these files, for each group that binds this process."""
    own_groups = rf"^\d+:(?:|(?:.*,)?{controller}(?:,.*)?):(/.*)"
    paths = re.findall(own_groups, text_if_any(f"{OWN_PROCESS}/cgroup"), re.M)
    mounted_trees = r"^(?:\S+ ){3}(\S+) (\S+) .* - cgroup"
    mounts = re.findall(mounted_trees, text_if_any(f"{OWN_PROCESS}/mountinfo"), re.M)
    for path, (root, folder) in itertools.product(paths, mounts):
        below = os.path.relpath(path, root).split("/")
        for depth in range(len(below) + 1):
            group = os.path.join(folder, *below[:depth])
            yield " ".join(text_if_any(f"{group}/{name}") for name in files).split()


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)  # macOS has none.
    limits = [len(affinity(0)) if affinity else os.cpu_count() or 1]
    for words in group_settings("cpu", QUOTA_FILES):
        if len(words) == 2 and all(map(str.isdigit, words)):
            quota, period = map(int, words)
            limits.append(math.ceil(quota / period))
    return min(limits)


def usable_memory() -> int:
    """In bytes."""
    limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    for words in group_settings("memory", MEMORY_FILES):
        limits += [int(word) for word in words if word.isdigit()]
    return min(limits)
