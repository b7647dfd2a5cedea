"""The smallest Majority circuits that ship with sigma3. Tests re-check each file."""

import os
import re

FOLDER = os.path.join(os.path.dirname(__file__), "circuits")
FILE_NAME = re.compile(r"n(\d+)-k(\d+)-size(\d+)\.cnf(?:\.gz)?")


def smallest_known(n: int, t: int, k: int) -> int | None:
    """The least size of a shipped circuit of width at most k, if there is one."""
    matches = filter(None, map(FILE_NAME.fullmatch, os.listdir(FOLDER)))
    sizes = [int(match[3]) for match in matches if int(match[1]) == n and int(match[2]) <= k]
    return min(sizes, default=None) if t == (n + 1) // 2 else None
