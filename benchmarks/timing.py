"""Runs one command as a whole process, for its wall time and peak memory."""

import os
import subprocess
import sys
import threading
import time
from dataclasses import dataclass
from pathlib import Path

# Unbuffered output would slow a peer that prints many lines.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}


@dataclass(frozen=True)
class Timing:
    seconds: float
    megabytes: float
    code: int | None  # None if the time limit ended it.

    def __str__(self) -> str:
        return f"{'> ' * (self.code is None)}{self.seconds:.2f}"


def once(command: list[str], output: Path, limit: float) -> Timing:
    with open(output, "wb") as file:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=file, stderr=subprocess.DEVNULL, env=ENVIRONMENT)
        timer = threading.Timer(limit, process.kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
    process.returncode = os.waitstatus_to_exitcode(status)
    megabytes = usage.ru_maxrss / (1 << (20 if sys.platform == "darwin" else 10))
    return Timing(seconds, megabytes, None if seconds >= limit else process.returncode)


def median(command: list[str], output: Path, limit: float) -> Timing:
    """The middle of three runs, or one run where that took more than four seconds."""
    runs = [once(command, output, limit)]
    if runs[0].code is not None and runs[0].seconds < 4:
        runs += [once(command, output, limit) for _ in range(2)]
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]
