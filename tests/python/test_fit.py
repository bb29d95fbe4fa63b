"""The manual's example recovers the settings that made its polls."""

import runpy
from pathlib import Path

import numpy as np
import pandas as pd

SIGMAS = 4.5
SERIES = 5000


def test_the_intervals_hold_the_truth_as_often_as_they_say():
    example = runpy.run_path(str(Path(__file__).parents[2] / "docs" / "samples" / "fit_polls.py"))
    truth = pd.Series(example["TRUTH"])
    simulated = example["simulate"]()
    fits = [example["fit"](series, simulated) for series in example["observe"](SERIES)]

    covered = np.mean([(fit["low"] <= truth) & (truth <= fit["high"]) for fit in fits], axis=0)
    assert np.all(np.abs(covered - 0.95) <= SIGMAS * np.sqrt(0.95 * 0.05 / SERIES))
    assert np.all(np.abs(fits[0]["estimate"] - truth) <= SIGMAS * fits[0]["error"])

    # Intervals as wide as the grid would hold the truth too.
    assert np.all(fits[0]["error"] < simulated.design.std() / 2)
