"""Fits the starting lead and the strength of polls to a series of ten polls, which the model itself made.

Each point of a grid is simulated many times. The polls' mean and covariance there give a Gaussian likelihood, and a
flat prior on the grid gives the intervals.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import gpuopinion

TRUTH = {"initial_lead": 0.12, "poll_strength": 0.06}
GRID = {"initial_lead": np.linspace(0.05, 0.19, 21), "poll_strength": np.linspace(0, 0.14, 21)}
CAMPAIGN = {
    "model": "fluctuating",
    "agents": 5e7,
    "alpha": 2,
    "polls": np.linspace(0.01, 0.19, 10),
    "poll_duration": 0.02,
    "poll_sample": 3000,
    "increments": "discrete",
}


def observe(count: int) -> NDArray[np.float64]:
    """Series of polls under the true settings, with other noise than the fit's."""
    runs = gpuopinion.run(runs=count, seed=2, **CAMPAIGN, **TRUTH).runs
    return np.asarray(runs.filter(like="poll_"))


class Simulated(NamedTuple):
    """The grid's points, and the Gaussian law of the polls at each."""

    design: pd.DataFrame
    mean: NDArray[np.float64]
    precision: NDArray[np.float64]
    log_determinant: NDArray[np.float64]


def simulate() -> Simulated:
    """Runs the grid."""
    design = pd.MultiIndex.from_product(GRID.values(), names=GRID.keys()).to_frame(index=False)
    table = gpuopinion.sweep(design=design, runs=500, **CAMPAIGN).runs.filter(like="poll_")
    polls = np.asarray(table).reshape(len(design), -1, table.shape[1])
    mean = polls.mean(axis=1)
    centred = polls - mean[:, None]
    covariance = centred.transpose(0, 2, 1) @ centred / (polls.shape[1] - 1)
    return Simulated(design, mean, np.linalg.inv(covariance), np.linalg.slogdet(covariance)[1])


def fit(series: NDArray[np.float64], simulated: Simulated) -> pd.DataFrame:
    """Each setting's posterior mean, standard deviation and 95% interval."""
    misfit = series - simulated.mean
    distance = np.einsum("pi,pij,pj->p", misfit, simulated.precision, misfit)
    log_likelihood = -(distance + simulated.log_determinant) / 2
    weights = np.exp(log_likelihood - log_likelihood.max())

    points = simulated.design.to_numpy()
    mean = np.average(points, axis=0, weights=weights)
    spread = np.sqrt(np.average((points - mean) ** 2, axis=0, weights=weights))
    columns = {"estimate": mean, "error": spread, "low": mean - 1.96 * spread, "high": mean + 1.96 * spread}
    return pd.DataFrame(columns, index=simulated.design.columns)


if __name__ == "__main__":
    print(fit(observe(1)[0], simulate()).assign(truth=pd.Series(TRUTH)).round(4))
