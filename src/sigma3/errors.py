"""Everything that sigma3 raises on purpose."""


class Sigma3Error(Exception):
    """The base of the errors below."""


class InputError(Sigma3Error, ValueError):
    """A file or an argument that cannot be used, with its place where it has one."""

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        return f"{place}: {self.cause}" if place else self.cause


class PromiseBroken(Sigma3Error):
    """Enum(k, t) was asked for distance t, and `model` is nearer."""

    def __init__(self, model: tuple[int, ...], distance: int, promised: int) -> None:
        super().__init__(model, distance, promised)
        self.model = model
        self.distance = distance
        self.promised = promised

    def __str__(self) -> str:
        return f"a model lies at distance {self.distance}, nearer than {self.promised}"


class Refuted(Sigma3Error):
    """A circuit that had to be sound, or correct, is not."""


class Stopped(Sigma3Error):
    """The work ended before the answer: `reason` is "timeout", "interrupted" or "limit".

    `known` says in words what was established by then, if anything. From `count`, `tau_range` is
    the least and the most that τ can be, and `model` the lightest found; None stands for no model
    yet.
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
    """Two of sigma3's own computations disagree. No result is given."""
