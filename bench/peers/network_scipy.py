"""Speed baseline for networks: the model of network_native.c with SciPy's sparse product, and a column for each run.

    network_scipy.py TIES RUNS

TIES has a line "a b" for each tie, which goes both ways. It prints agent-steps per second, on one core.
"""

import sys
import time

import numpy as np
from scipy import sparse

STEPS, POLL_STEP, STEP = 199, 100, 0.2 / 199


def means_of(path: str) -> sparse.csr_matrix:
    """The matrix that gives each agent the mean of its neighbours."""
    first, second = np.loadtxt(path, dtype=np.int32).T
    agents = max(first.max(), second.max()) + 1
    ties = sparse.coo_matrix((np.ones(len(first), np.float32), (first, second)), (agents, agents))
    ties = (ties + ties.T).tocsr()
    return (sparse.diags(1 / np.maximum(1, ties.getnnz(axis=1)).astype(np.float32)) @ ties).tocsr()


def votes(means: sparse.csr_matrix, runs: int) -> np.ndarray:
    random = np.random.default_rng(1)
    w = 2 * random.random((means.shape[0], runs), np.float32) - 1
    strength = np.zeros(runs, np.float32)
    for step in range(STEPS):
        if step == POLL_STEP:
            gap = (np.sign(w) * (np.abs(w) > 0.1)).mean(axis=0)
            strength = 0.2 * np.sign(gap) * np.sqrt(np.abs(gap))
        spent = np.clip(np.array([step, step + 1]) - POLL_STEP, 0, 0.05 / STEP) * STEP / 0.05
        push = strength * np.float32(spent[1] - spent[0])
        noise = np.float32(np.sqrt(STEP)) * random.standard_normal(w.shape, np.float32)
        w += (1 - np.abs(w)) * (np.float32(8 * STEP) * (means @ w - w) + push - np.abs(push) * w + noise)
        np.clip(w, -1, 1, out=w)
    return np.sign(w).mean(axis=0)


if __name__ == "__main__":
    matrix, count = means_of(sys.argv[1]), int(sys.argv[2])
    began = time.perf_counter()
    spread = votes(matrix, count).std()
    print(f"{matrix.shape[0] * count * STEPS / (time.perf_counter() - began):.3g} agent-steps/s; spread {spread:.3f}")
