#!/usr/bin/env python3
"""Fits and scores forecasts on real elections, and times that. docs/past-races.md holds the figures that this prints.

    elections.py TOOL DIR

DIR has other people's data, which are not part of the project: brexit_polls.csv, polls.csv and results.csv. The manual
says where they come from. The last fit here is the one that gave the preset election its five values.
"""

import csv
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

FITTED = "news,poll-error,pollster-error,poll-noise,mu"
ROUNDS = 9


def timed(*command: object) -> tuple[dict[str, Any], float]:
    """A whole process's JSON and its seconds."""
    began = time.perf_counter()
    done = subprocess.run([*map(str, command), "--backend", "cpu", "--json", "--overwrite"], capture_output=True)
    if done.returncode != 0:
        sys.exit(done.stderr.decode())
    return json.loads(done.stdout), time.perf_counter() - began


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def time_brexit(tool: str, data: Path, work: Path) -> None:
    forecast = ["forecast", data / "brexit_polls.csv", "--vote-date=2016-06-23", "--polls-columns=yes=remain,no=leave"]
    jobs = [forecast, ["run", "--preset", "referendum"]]
    pairs = [[timed(tool, *job, "--runs", 10_000, "--out", work / "run")[1] for job in jobs] for _ in range(ROUNDS)]
    ratios = sorted(ours / other for ours, other in pairs)
    seconds = statistics.median(ours for ours, _ in pairs)
    print(f"Brexit: {seconds:.2f} s, {statistics.median(ratios):.2f} times referendum "
          f"({ratios[0]:.2f} to {ratios[-1]:.2f})")


def fit(tool: str, data: Path, out: Path, *sets: str) -> None:
    kept = [f"--results-where=set={name}" for name in sets]
    found, seconds = timed(tool, "fit", data / "polls.csv", data / "results.csv", *kept, "--fit", FITTED, "--out", out)
    print(f"\nFit to the {found['races']} {' and '.join(sets)} races: {seconds:.0f} s")
    for name, setting in found["settings"].items():
        print(f"  {name:15} {setting['value']:.5f} ({setting['low']:.5f} to {setting['high']:.5f})")


def hindcast(tool: str, data: Path, scenario: Path, out: Path) -> None:
    options = ["--results-where=set=late", "--scenario", scenario, "--out", out]
    found, seconds = timed(tool, "hindcast", data / "polls.csv", data / "results.csv", *options)
    results = {row["race"]: row for row in rows(data / "results.csv")}
    print(f"\nHindcast of the late races: {seconds:.0f} s")
    print("days races  Brier    CRPS  in 80%  in 95% | races with FiveThirtyEight: ours, theirs, error of the gap")
    for score in found["scores"]:
        theirs = f"chance_538_{score['days']}"
        own = [row for row in rows(out / "hindcast.csv") if int(row["days"]) == score["days"]]
        pairs = [
            (float(row["brier"]), (float(results[row["race"]][theirs]) - (float(row["result"]) > 0)) ** 2)
            for row in own if results[row["race"]][theirs]
        ]
        means = [statistics.mean(side) for side in zip(*pairs)]
        error = statistics.stdev(a - b for a, b in pairs) / len(pairs) ** 0.5
        print("{days:4} {races:5} {brier:6.3f} {crps:7.4f} {covered_80:7.0%} {covered_95:7.0%}".format(**score),
              f"| {len(pairs)}: {means[0]:.3f}, {means[1]:.3f}, {error:.3f}")


def main(tool: str, data: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        time_brexit(tool, data, work)
        fit(tool, data, work / "early", "early")
        hindcast(tool, data, work / "early" / "scenario.toml", work / "hindcast")
        fit(tool, data, work / "late", "late")
        fit(tool, data, work / "all", "early", "late")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]))
