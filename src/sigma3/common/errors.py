"""Everything that sigma3 raises on purpose."""

import importlib.util

_MODULES = {"cluster": ("distributed",), "report": ("jinja2", "matplotlib")}


class Sigma3Error(Exception):
    """The base of every error that sigma3 raises on purpose.

    Example:
        >>> issubclass(sigma3.InputError, sigma3.Sigma3Error)
        True
    """


class InputError(Sigma3Error, ValueError):
    """A file or an argument that cannot be used. It is a `ValueError` too.

    Attributes:
        cause: What is wrong.
        file: The file's name, if it is about one.
        line: The line, counted from 1, if it is about one.

    Example:
        >>> try:
        ...     sigma3.parse("p cnf 2 1\\n1 3 0")
        ... except sigma3.InputError as error:
        ...     print(error.line)
        2
    """

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        return f"{place}: {self.cause}" if place else self.cause


class PromiseBroken(Sigma3Error):
    """Enum(k, t) was promised that no model is nearer than t, and one is.

    Attributes:
        model: Its true variables.
        distance: Its distance from the start.
        promised: The distance that was asked for.

    Example:
        >>> try:
        ...     list(sigma3.enumerate_models([[1], [2, 3]], distance=3))
        ... except sigma3.PromiseBroken as error:
        ...     print(error)
        a model lies at distance 2, nearer than 3
    """

    def __init__(self, model: tuple[int, ...], distance: int, promised: int) -> None:
        super().__init__(model, distance, promised)
        self.model = model
        self.distance = distance
        self.promised = promised

    def __str__(self) -> str:
        return f"a model lies at distance {self.distance}, nearer than {self.promised}"


class Refuted(Sigma3Error):
    """A circuit that had to be sound, or correct, is not.

    Example:
        >>> try:
        ...     sigma3.prune(sigma3.parse("x1 & x2 | x1 & x3"))
        ... except sigma3.Refuted as error:
        ...     print(error)
        it misses the input [2, 3]; complete it first
    """


class Stopped(Sigma3Error):
    """The work ended before the answer.

    Attributes:
        reason: "timeout", "interrupted" or "limit".
        known: What was established by then, in words, if anything.
        tau_range: From `count`, the least and the most that τ can be. None stands for no model yet.
        model: From `count`, the nearest model found, or None.

    Example:
        >>> try:
        ...     sigma3.Control(timeout=0).poll()
        ... except sigma3.Stopped as error:
        ...     print(error.reason)
        timeout
    """

    tau_range: tuple[int, int | None] = (0, None)
    model: tuple[int, ...] | None = None

    def __init__(self, reason: str, known: str = "") -> None:
        super().__init__(reason, known)
        self.reason = reason
        self.known = known

    def __str__(self) -> str:
        return f"stopped ({self.reason})" + (f": {self.known}" if self.known else "")


class Fault(Sigma3Error):
    """Two of sigma3's own computations disagree. No result is given, and this is worth reporting.

    Example:
        >>> print(sigma3.Fault("the counter and the sieve disagree on the coverage"))
        the counter and the sieve disagree on the coverage
    """


def require_extra(extra: str) -> None:
    for module in _MODULES[extra]:
        if importlib.util.find_spec(module) is None:
            command = f"pip install '.[{extra}]'"
            raise InputError(f"this needs {module}: run `{command}` in sigma3's source folder")
