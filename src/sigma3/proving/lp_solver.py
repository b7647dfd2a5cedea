"""HiGHS, kept apart from the caller's own use of it, and with its errors raised."""

from concurrent.futures import ThreadPoolExecutor

import highspy

from sigma3.errors import Fault


def quiet_solver() -> highspy.Highs:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    return highs


def require_success(status: highspy.HighsStatus) -> None:
    """HiGHS raises nothing, and after an error it still hands out a solution."""
    if status == highspy.HighsStatus.kError:
        raise Fault("the LP solver HiGHS has failed")


def run_solver(highs: highspy.Highs) -> highspy.HighsModelStatus:
    """Solves the model in a new thread.

    A thread's first run fixes its number of workers, and any later run that asks for another number
    fails. So in the caller's thread, either our programs would fail or the caller's.
    """
    with ThreadPoolExecutor(max_workers=1) as own_thread:
        require_success(own_thread.submit(highs.run).result())
    return highs.getModelStatus()
