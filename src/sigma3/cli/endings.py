"""Every way in which a command can end, as an exit code. A crash is never a verdict."""

import contextlib
import errno
import io
import os
import signal
import sys
import warnings
from collections.abc import Sequence

import click

from sigma3.cli.progress import hide_progress, say
from sigma3.cli.runtime import BAD_INPUT, DONE, FAULT, UNDECIDED, exit_code_for
from sigma3.common.errors import InputError, Stopped

_FULL_OR_CLOSED = errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EBADF


def _show_usage_error(error: click.ClickException) -> None:
    from sigma3.reports.wording.phrases import printable

    if not isinstance(error, click.exceptions.NoArgsIsHelpError):
        error = click.UsageError(printable(error.format_message()), getattr(error, "ctx", None))
    with contextlib.suppress(OSError):
        error.show()


def _show_warning(message: object, *_: object, **__: object) -> None:
    say("warning: ", message)


def _exit_code(group: click.Group, arguments: Sequence[str]) -> int:
    try:
        try:
            # Not `group.main`, which gives Ctrl-C and a closed pipe the exit code of "no".
            with group.make_context("sigma3", list(arguments)) as context:
                return int(group.invoke(context) or DONE)
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            hide_progress(for_good=True)
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.ClickException as error:
        _show_usage_error(error)
        return BAD_INPUT
    except InputError as error:
        say("error: ", error)
        return BAD_INPUT
    except (Stopped, KeyboardInterrupt) as stop:
        stopped = stop if isinstance(stop, Stopped) else Stopped("interrupted")
        say("partial: ", stopped)
        return exit_code_for(stopped.reason, UNDECIDED)
    except MemoryError:
        say("partial: ", Stopped("limit", "out of memory"))
        return UNDECIDED
    except BrokenPipeError:
        return BAD_INPUT
    except Exception as error:
        if isinstance(error, OSError) and error.errno in _FULL_OR_CLOSED:  # As under `--help`.
            say("error: ", f"the output cannot be written: {error.strerror}")
            return BAD_INPUT
        import traceback

        with contextlib.suppress(OSError):
            traceback.print_exc()
        say("This is a fault in sigma3, not a verdict. Please report it: ", error)
        return FAULT


def run(group: click.Group, arguments: Sequence[str]) -> int:
    """Runs a command, and returns its exit code."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    warnings.showwarning = _show_warning
    code = _exit_code(group, arguments)
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:  # Python would try again as it ends, and change the exit code.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    if "distributed" in sys.modules:
        os._exit(code)  # Dask's own exit handlers wait for a suspended scheduler.
    return code
