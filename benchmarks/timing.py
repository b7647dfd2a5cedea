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

LONG_SECONDS = 4  # Noise matters less in a run this long, so it is not repeated.
RUNS = 3


@dataclass(frozen=True)
class Timing:
    seconds: float
    megabytes: float
    code: int | None  # None if the time limit ended it.

    def __str__(self) -> str:
        return self.marked(f"{self.seconds:.2f}")

    def marked(self, figure: str) -> str:
        """A figure from a run that was cut short is only a lower bound."""
        return f"> {figure}" if self.code is None else figure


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
    unit_bytes = 1 if sys.platform == "darwin" else 1024
    megabytes = usage.ru_maxrss * unit_bytes / 2**20
    return Timing(seconds, megabytes, None if seconds >= limit else process.returncode)


def median(command: list[str], output: Path, limit: float) -> Timing:
    """The middle of a few runs, or one run where that was long."""
    runs = [once(command, output, limit)]
    if runs[0].code is not None and runs[0].seconds < LONG_SECONDS:
        runs += [once(command, output, limit) for _ in range(RUNS - 1)]
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]
