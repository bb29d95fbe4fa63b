"""Monte Carlo ensembles of opinion dynamics with polls. This package drives the gpuopinion tool.

    result = gpuopinion.run(preset="test1", runs=50, seed=4, poll_strength=0.4)
    result.runs["vote"], result.summary, result.plot()

Every option of the tool is a keyword, with underscores for hyphens; ``settings()`` lists those of a scenario.
"""

from ._commands import calibrate, compare, merge, run, settings, sweep, trace
from ._results import Calibration, Comparison, Ensemble, Picture, Result, Sweep, Trace
from ._tool import GpuOpinionError, GpuOpinionWarning, InputError

__version__ = "1.1.0"

__all__ = [
    "Calibration",
    "Comparison",
    "Ensemble",
    "GpuOpinionError",
    "GpuOpinionWarning",
    "InputError",
    "Picture",
    "Result",
    "Sweep",
    "Trace",
    "calibrate",
    "compare",
    "merge",
    "run",
    "settings",
    "sweep",
    "trace",
]
