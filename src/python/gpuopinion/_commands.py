"""The tool's commands as functions."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Callable, TypeVar, Union

import pandas as pd

from . import _text, _tool
from ._request import Request, declaration
from ._results import Calibration, Comparison, Ensemble, Fit, Hindcast, Result, Sweep, Trace, new_scratch, own_folder
from ._tool import Progress

Place = Union[str, "os.PathLike[str]"]
Scenario = Union[Place, Result, None]
Kind = TypeVar("Kind", bound=Result)


def run(scenario: Scenario = None, *, progress: Progress = True, **options: Any) -> Ensemble:
    """Runs an ensemble.

    Args:
        scenario: A TOML file, or an earlier result whose settings to start from.
        progress: Whether to show it; or a function that receives the fraction done and a line of text.
        options: The tool's, such as ``preset``, ``agents``, ``poll_strength``, ``backend`` and ``out``.
    """
    return execute("run", Ensemble, progress, options, lambda request: request.add_scenario(scenario))


def forecast(polls_file: Any, scenario: Scenario = None, *, progress: Progress = True, **options: Any) -> Ensemble:
    """Forecasts an election from its polls, as in ``forecast("polls.csv", vote_date="2016-06-23")``.

    Args:
        polls_file: A data frame, a mapping of columns, a list of rows or a file, with date, sample, yes, no and
            perhaps pollster. The rest is as in ``run``, on the preset ``election``.
    """
    def add(request: Request) -> None:
        request.add_paths(request.table("polls", polls_file))
        request.add_scenario(scenario)

    return execute("forecast", Ensemble, progress, options, add)


def fit(polls: Any, results: Any, scenario: Scenario = None, *, progress: Progress = True, **options: Any) -> Fit:
    """Finds the settings under which past races are likeliest, as in ``fit(polls, results, fit=["news", "mu"])``.

    Args:
        polls: As in ``forecast``, with a column race.
        results: A table with race, vote-date, yes and no.
        scenario: A TOML file or an earlier result, in place of the preset ``election``.
    """
    return execute("fit", Fit, progress, options, lambda request: request.add_races(polls, results, scenario))


def hindcast(
    polls: Any, results: Any, scenario: Scenario = None, *, progress: Progress = True, **options: Any
) -> Hindcast:
    """Forecasts past races from some ``days`` before each vote, and scores that. The rest is as in ``fit``."""
    return execute("hindcast", Hindcast, progress, options, lambda request: request.add_races(polls, results, scenario))


def sweep(
    scenario: Scenario = None, *, design: Any = None, vary: Any = None, progress: Progress = True, **options: Any
) -> Sweep:
    """Runs an ensemble at each row of a table, or at each point of a grid. The rest is as in ``run``.

    Args:
        design: A data frame, a mapping of columns, a list of rows or a CSV file, with settings as columns.
        vary: In place of that, a grid such as ``{"mu": [0.2, 0.5], "group_zealots_share": "1:9:5"}``.
    """
    options = {"design": design, "vary": vary, "compact": True, **options}
    return execute("sweep", Sweep, progress, options, lambda request: request.add_scenario(scenario))


def trace(scenario: Scenario = None, *, progress: Progress = True, **options: Any) -> Trace:
    """Follows one run, as in ``trace(result, run=17)``. The rest is as in ``run``."""
    return execute("trace", Trace, progress, options, lambda request: request.add_scenario(scenario))


def compare(a: Any, b: Any, *, progress: Progress = True, **options: Any) -> Comparison:
    """Measures the distance between two samples of votes: results, sequences, data frames, files or folders.

    The options ``column``, ``weight`` and ``unit`` take one value for both, or a pair.
    """
    def add(request: Request) -> None:
        columns = _text.repeated("column", options.get("column") or "vote")
        request.add_paths(request.votes("a", a, columns[0]), request.votes("b", b, columns[-1]))

    return execute("compare", Comparison, progress, options, add)


def calibrate(reference: Any, scenario: Scenario = None, *, progress: Progress = True, **options: Any) -> Calibration:
    """Finds the theta that brings the hybrid model nearest to some votes, given as in ``compare``."""
    def add(request: Request) -> None:
        request.add_scenario(scenario)
        request.add_options({"reference": request.votes("reference", reference, options.get("column"))})

    return execute("calibrate", Calibration, progress, options, add)


def merge(shards: Iterable[Union[Place, Result]], *, progress: Progress = True, **options: Any) -> Ensemble | Sweep:
    """Joins the shards of an ensemble or of a sweep."""
    parts = list(shards)
    folders = [own_folder(part) if isinstance(part, Result) else Path(part).expanduser() for part in parts]

    def add(request: Request) -> None:
        request.add_paths(*folders)

    if any((folder / "study.json").exists() for folder in folders):
        return execute("merge", Sweep, progress, options, add)
    return execute("merge", Ensemble, progress, options, add)


def settings() -> pd.DataFrame:
    """Every setting of a scenario by its keyword: its meaning, what it takes and its default."""
    table = pd.DataFrame(declaration(_tool.locate())["settings"])
    table["name"] = table["name"].str.replace("-", "_")
    return table.set_index("name")[["meaning", "allowed", "default", "numeric"]]


def execute(
    command: str, kind: type[Kind], progress: Progress, options: Mapping[str, Any], add: Callable[[Request], None]
) -> Kind:
    """Runs a command into the folder that ``out`` names, or into a temporary one."""
    scratch = new_scratch()
    try:
        if options.get("resume") and not options.get("out"):
            raise _tool.InputError("resume: it needs the job's folder, as out.")
        folder = Path(options.get("out") or scratch / "result").expanduser().absolute()
        request = Request(command, scratch)
        add(request)
        waits = not options.get("out") and request.takes("pictures")
        request.add_options({**({"pictures": "later"} if waits else {}), **options, "out": folder})
        result = kind(folder, _tool.call(request.arguments(), progress, request.standard_input), scratch)
        result._ids = request.ids
        return result
    except BaseException:
        shutil.rmtree(scratch, ignore_errors=True)
        raise
