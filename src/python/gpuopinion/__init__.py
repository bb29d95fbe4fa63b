"""Monte Carlo ensembles of opinion dynamics with polls. This package drives the gpuopinion tool.

    result = gpuopinion.run(preset="test1", runs=50, seed=4, poll_strength=0.4)
    result.runs["vote"], result.summary, result.plot()

Every option of the tool is a keyword, with underscores for hyphens; ``settings()`` lists those of a scenario.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._tool import GpuOpinionError, GpuOpinionWarning, InputError

if TYPE_CHECKING:
    from ._commands import calibrate, compare, fit, forecast, hindcast, merge, run, settings, sweep, trace
    from ._results import Calibration, Comparison, Ensemble, Fit, Hindcast, Picture, Result, Sweep, Trace

__version__ = "1.2.0"

__all__ = [
    "Calibration",
    "Comparison",
    "Ensemble",
    "Fit",
    "GpuOpinionError",
    "GpuOpinionWarning",
    "Hindcast",
    "InputError",
    "Picture",
    "Result",
    "Sweep",
    "Trace",
    "calibrate",
    "compare",
    "fit",
    "forecast",
    "hindcast",
    "merge",
    "run",
    "settings",
    "sweep",
    "trace",
]


def __getattr__(name: str) -> Any:
    """What needs pandas is loaded on first use, so that the command starts without it."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(import_module("._results" if name[0].isupper() else "._commands", __name__), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
