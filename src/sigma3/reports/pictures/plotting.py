"""Matplotlib, with none of the user's settings, and without changing them."""

import contextlib
import os
from collections.abc import Iterator

# Jupyter names a backend there that may not be installed here, and then the import would fail.
_backend = os.environ.pop("MPLBACKEND", None)
try:
    import matplotlib
    import matplotlib.style
finally:
    if _backend is not None:
        os.environ["MPLBACKEND"] = _backend
if _backend and matplotlib.get_backend(auto_select=False) is None:
    with contextlib.suppress(ValueError):
        matplotlib.rcParams["backend"] = _backend

from matplotlib.axes import Axes as Axes  # noqa: E402
from matplotlib.figure import Figure as Figure  # noqa: E402
from matplotlib.ticker import FuncFormatter as FuncFormatter, MaxNLocator as MaxNLocator  # noqa: E402


@contextlib.contextmanager
def own_style() -> Iterator[None]:
    """Figures are both made and saved in here. The salt fixes the ids in an SVG."""
    own = {"svg.fonttype": "none", "svg.hashsalt": "sigma3", "pdf.fonttype": 42}
    with matplotlib.style.context(["default", own]):
        yield
