"""Turns a function's keywords into a command line, and its tables into files."""

from __future__ import annotations

import functools
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Optional

import pandas as pd

from . import _text, _tool
from ._results import Result

BIN_COLUMNS = ["from", "to", "share"]


@functools.lru_cache(maxsize=None)
def declaration(tool: str) -> dict[str, Any]:
    """The settings and options that a tool has. It is the only source of them."""
    return _tool.call(["settings", "--json"]).summary


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def index_name(data: Any) -> Any:
    return data.index.name if isinstance(data, (pd.Series, pd.DataFrame)) else None


def with_index(data: Any) -> Any:
    """A named index, as groupby and set_index leave one, becomes a column."""
    if index_name(data) is None:
        return data
    frame = pd.DataFrame(data)
    return data if index_name(data) in frame.columns else frame.reset_index()


def as_frame(data: Any, column: str) -> pd.DataFrame:
    """A table of whatever pandas makes one from. Values without a heading stand under the given one."""
    frame = pd.DataFrame(data if isinstance(data, (Mapping, pd.DataFrame)) or hasattr(data, "ndim") else list(data))
    if frame.shape[1] <= 1 and not isinstance(data, (Mapping, pd.DataFrame)):
        return frame.set_axis([column] * frame.shape[1], axis="columns")
    return frame


class Request:
    """One command line. Tables are written into a scratch folder."""

    def __init__(self, command: str, scratch: Path) -> None:
        declared = declaration(_tool.locate())
        self._command = command
        self._scratch = scratch
        self._kinds: dict[str, str] = declared["commands"][command]
        self._names = {setting["key"]: setting["name"] for setting in declared["settings"]}
        self._takes_none = {setting["name"] for setting in declared["settings"] if setting["takes_none"]}
        self._options = ["--json"]
        self._positional: list[str] = []
        self.standard_input: Optional[Path] = None

    @property
    def arguments(self) -> list[str]:
        return [self._command, *self._options, "--", *self._positional]

    def add_paths(self, *paths: Any) -> None:
        self._positional += [_text.plain(path) for path in paths]

    def add_scenario(self, scenario: Any) -> None:
        if scenario is not None:
            self.add_paths(scenario.folder / "scenario.toml" if isinstance(scenario, Result) else scenario)

    def add_options(self, keywords: Mapping[str, Any]) -> None:
        """A keyword that the tool does not have is passed on too, for the tool's own message."""
        spelt = {keyword.replace("_", "-"): value for keyword, value in keywords.items()}
        options = {self._names.get(key, key): value for key, value in spelt.items()}
        if len(options) < len(keywords):
            raise _tool.InputError(f"a setting is given twice among {', '.join(keywords)}.")
        self._write_tables(options)
        for name, value in options.items():
            self._options += [f"--{name}={text}" for text in self._texts(name, value)]

    def votes(self, name: str, votes: Any, column: Any = None) -> str:
        """The path of a result, of a file, or of values that are written for the purpose."""
        if isinstance(votes, Result):
            return str(votes.folder)
        return _text.plain(votes) if is_path(votes) else str(self._write(name, as_frame(votes, column or "vote")))

    def _texts(self, name: str, value: Any) -> list[str]:
        if value is None and name in self._kinds:
            return ["none"] if name in self._takes_none else []
        if name == "campaign":
            return _text.campaigns(value)
        if name == "initial-scale":
            return [_text.scale(value)]
        return _text.repeated(value) if self._kinds.get(name) == "repeated" else [_text.plain(value)]

    def _write_tables(self, options: dict[str, Any]) -> None:
        """Replaces the tables among the options by their files."""
        tables = {name: value for name, value in options.items() if value is not None and not is_path(value)}
        if "groups-file" in tables:
            options["groups-file"] = self._write("groups", as_frame(with_index(tables["groups-file"]), "name"))
        if "initial-file" in tables:
            options["initial-file"] = self._write("start", self._start(options))
        if "design" in tables:
            # Paths in a design on standard input start from the current folder.
            self.standard_input = self._write("design", as_frame(tables["design"], "value"))
            options["design"] = "-"

    def _start(self, options: dict[str, Any]) -> pd.DataFrame:
        """Bins, or answers with their weights."""
        data = options["initial-file"]
        column = options.get("initial-column") or "answer"
        frame = as_frame(with_index(data) if index_name(data) == column else data, column)
        if list(frame.columns) == [0, 1, 2]:
            return frame.set_axis(BIN_COLUMNS, axis="columns")
        if frame.shape[1] == 1:
            options["initial-column"] = options.get("initial-column") or frame.columns[0]
        weights = options.get("initial-weight")
        if _text.is_many(weights):
            listed = list(options["initial-weight"])
            if len(listed) != len(frame):
                raise _tool.InputError(f"initial-weight: there are {len(listed)} weights for {len(frame)} answers.")
            frame = frame.assign(weight=listed)
            options["initial-weight"] = "weight"
        return frame

    def _write(self, name: str, frame: pd.DataFrame) -> Path:
        """Rows are numbered in a first column, so that none is blank and the separator is plain."""
        path = self._scratch / f"{name}.csv"
        cells = frame.reset_index(drop=True).apply(self._cells) if len(frame) else frame
        cells.to_csv(path, index=name != "groups", na_rep="NA", encoding="utf-8")
        return path

    @staticmethod
    def _cells(column: pd.Series) -> pd.Series:
        if pd.api.types.is_float_dtype(column):
            return column.astype("float64")
        if pd.api.types.is_integer_dtype(column):
            return column
        return pd.Series([_text.cell(str(column.name), value) for value in column], dtype=object)
