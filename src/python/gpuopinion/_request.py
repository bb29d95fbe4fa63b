"""Turns a function's keywords into a command line, and its tables into files."""

from __future__ import annotations

import csv
import functools
import json
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Optional

import pandas as pd

from . import _labels, _networks, _tables, _text, _tool
from ._results import Result, own_folder

# A command line ends at 32 767 characters on Windows, and one word at 131 072 on Linux.
LONGEST_COMMAND = 8000

# The headings of a design that set a part of a setting, such as poll-2.
PART = re.compile(r"last-poll|(poll|campaign)-.*\d.*|group-.*")

IN_ANY_ORDER = ("polls", "agents", "theta", "days", "fit")


@functools.lru_cache(maxsize=None)
def declaration(tool: str) -> dict[str, Any]:
    """The settings and options that a tool has. It is the only source of them."""
    return _tool.call(["settings", "--json"]).summary


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def scenario_file(scenario: Any) -> Any:
    return own_folder(scenario) / "scenario.toml" if isinstance(scenario, Result) else scenario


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
        self.ids: dict[str, Any] = {}

    def arguments(self) -> list[str]:
        words = [self._command, *self._options, "--", *self._positional]
        if sum(len(word) + 3 for word in words) <= LONGEST_COMMAND:
            return words
        path = self._scratch / "arguments.json"
        path.write_text(json.dumps(words), encoding="utf-8")
        return ["--arguments", str(path)]

    def takes(self, option: str) -> bool:
        return option in self._kinds

    def add_paths(self, *paths: Any) -> None:
        self._positional += [_text.plain("path", path) for path in paths]

    def add_scenario(self, scenario: Any) -> None:
        if scenario is not None:
            self.add_paths(scenario_file(scenario))

    def add_races(self, polls: Any, results: Any, scenario: Any) -> None:
        self.add_paths(self.table("polls", polls), self.table("results", results))
        self.add_options({"scenario": scenario_file(scenario)})

    def table(self, name: str, table: Any) -> Any:
        """The path of a file of polls or results, or of a table that is written for the purpose."""
        return table if is_path(table) else self._write(name, _tables.dated(name, table), has_names=True)

    def add_options(self, keywords: Mapping[str, Any]) -> None:
        """A keyword that the tool does not have is passed on too, for the tool's own message."""
        spelt = {keyword.replace("_", "-"): value for keyword, value in keywords.items()}
        options = {self._names.get(key, key): value for key, value in spelt.items()}
        if len(options) < len(keywords):
            raise _tool.InputError(f"a setting is given twice among {', '.join(keywords)}.")
        self._write_network(options)
        self._write_tables(options)
        for name in ("poll-offset", "poll-sample"):
            if isinstance(options.get(name), pd.Series):
                options[name] = _labels.for_each_poll(name, options[name], options.get("polls"))
        for name, value in options.items():
            self._options += [f"--{name}={text}" for text in self._texts(name, value)]

    def votes(self, name: str, votes: Any, column: Any = None) -> str:
        """The path of a result, of a file, or of values that are written for the purpose."""
        if isinstance(votes, Result):
            return str(own_folder(votes))
        if is_path(votes):
            return _text.plain(name, votes)
        return str(self._write(name, _tables.votes(name, votes, column or "vote")))

    def _texts(self, name: str, value: Any) -> list[str]:
        if value is None and name in self._kinds:
            return ["none"] if name in self._takes_none else []
        if name == "campaign":
            return _text.campaigns(value)
        if name == "initial-scale":
            return [_text.scale(value)]
        if name.endswith("-columns"):
            return [_text.pairs(name, value)]
        if name.endswith("-where"):
            return _text.conditions(name, value)
        if self._kinds.get(name) == "repeated":
            return _text.repeated(name, value)
        return [_text.plain(name, _text.any_order(value) if name in IN_ANY_ORDER else value)]

    def _write_tables(self, options: dict[str, Any]) -> None:
        """Replaces the tables among the options by their files."""
        tables = {name: value for name, value in options.items() if value is not None and not is_path(value)}
        if "groups-file" in tables:
            groups = _tables.as_frame("groups", _labels.with_levels(tables["groups-file"], lambda _: True), "name")
            options["groups-file"] = self._write("groups", groups, has_names=True)
        if "initial-file" in tables:
            options["initial-file"] = self._write("start", _tables.start(options))
        if "polls-file" in tables:
            options["polls-file"] = self.table("polls", tables["polls-file"])
        if "design" in tables:
            # Paths in a design on standard input start from the current folder.
            design = _labels.with_levels(_tables.design(tables["design"]), self._is_setting)
            self.standard_input = self._write("design", _tables.design(_labels.with_row_names(design)))
            options["design"] = "-"
        matrix = tables.get("contacts")
        if isinstance(matrix, pd.DataFrame) and any(_labels.is_labelled(axis) for axis in matrix.axes):
            options["contacts"] = self._write("contacts", _tables.contacts(matrix), has_names=True)

    def _write_network(self, options: dict[str, Any]) -> None:
        """Replaces a graph and a table of nodes by their files. A graph may also be given as network."""
        def is_data(name: str) -> bool:
            return options.get(name) is not None and not is_path(options[name])

        if is_data("network"):
            if options.get("network-file") is not None:
                raise _tool.InputError("network: it cannot be given with network-file.")
            options["network-file"] = options.pop("network")
        wanted = [options.get("node-group"), options.get("node-opinion")]
        network = _networks.of(options["network-file"], wanted) if is_data("network-file") else None
        nodes = network.nodes if network and options.get("nodes-file") is None else None
        if is_data("nodes-file"):
            nodes = _networks.nodes(options["nodes-file"], network.nodes if network else None)
        if nodes is not None:
            options["nodes-file"] = self._write_ids("nodes", nodes)
        if network or nodes is not None:
            self.ids = _networks.ids_by_text(network or _networks.Network(pd.DataFrame()), nodes)
        if network:
            options.update({"network-file": self._write_ids("ties", network.ties), "network-header": "yes"})
            options.update({"network-direction": "both"} if network.is_undirected else {})

    def _write_ids(self, name: str, frame: pd.DataFrame) -> Path:
        """Every cell is quoted, so that no id is a comment."""
        path = self._scratch / f"{name}.csv"
        _networks.as_text(frame).to_csv(path, index=False, encoding="utf-8", quoting=csv.QUOTE_ALL)
        return path

    def _is_setting(self, heading: str) -> bool:
        name = heading.lower().replace("_", "-")
        return name in self._names or name in self._names.values() or PART.fullmatch(name) is not None

    def _write(self, name: str, frame: pd.DataFrame, has_names: bool = False) -> Path:
        return _tables.write(self._scratch / f"{name}.csv", frame, has_names)
