"""What the commands return: a folder, read as it is needed."""

from __future__ import annotations

import hashlib
import os
import shutil
import tempfile
import weakref
import webbrowser
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any, Optional, Union

import pandas as pd

from ._tool import Answer, InputError, call

# The columns that hold users' own names, by their tables.
TEXT_COLUMNS = {"nodes": ("id", "group"), "sweep": ("label",)}


class Picture:
    """A picture that the tool drew. A notebook shows it."""

    def __init__(self, result: Result, name: str) -> None:
        self._result = result  # Keeps a temporary folder from being removed.
        self._name = name

    @property
    def path(self) -> Path:
        """Its PNG file."""
        return own_folder(self._result) / self._name

    def save(self, path: Union[str, os.PathLike[str]]) -> None:
        """Writes it as PNG or SVG, by the name's ending."""
        ending = Path(path).suffix.lower()
        if ending not in (".png", ".svg"):
            raise InputError(f"{os.fspath(path)}: a picture is saved as .png or .svg.")
        shutil.copyfile(self.path.with_suffix(ending), Path(path).expanduser())

    def show(self) -> None:
        """Opens it outside a notebook."""
        webbrowser.open(self.path.as_uri())

    def _repr_png_(self) -> bytes:
        return self.path.read_bytes()


class Result:
    """A command's folder. Unless it was named by ``out``, it is removed with this object.

    Attributes:
        summary: The command's JSON.
        warnings: What a reader of these numbers should know.
        notes: What else the tool said, such as how it read a table.
    """

    _picture = ""
    _records: tuple[str, ...] = ()
    _stamp: Optional[str] = None
    _ids: Mapping[str, Any] = {}

    def __init__(self, folder: Path, answer: Answer, scratch: Path) -> None:
        self._folder = folder
        self.summary: dict[str, Any] = answer.summary
        self.warnings = answer.warnings
        self.notes = answer.notes
        self._is_temporary = scratch in folder.parents
        self._stamp = stamp(folder, self._records)
        weakref.finalize(self, remove, scratch, os.getpid())

    @property
    def folder(self) -> Path:
        """Where the files are, its pictures among them."""
        self._draw()
        return self._folder

    @folder.setter
    def folder(self, folder: Path) -> None:
        self._folder = folder

    def __getstate__(self) -> tuple[dict[str, Any], dict[str, bytes]]:
        """A pickle takes a temporary folder's files along, since it outlives them when a worker returns it."""
        paths = [path for path in self._folder.rglob("*") if path.is_file()] if self._is_temporary else []
        return vars(self), {path.relative_to(self._folder).as_posix(): path.read_bytes() for path in paths}

    def __setstate__(self, state: tuple[dict[str, Any], dict[str, bytes]]) -> None:
        attributes, files = state
        vars(self).update({"_folder" if name == "folder" else name: value for name, value in attributes.items()})
        if self._is_temporary:
            scratch = new_scratch()
            weakref.finalize(self, remove, scratch, os.getpid())
            self._folder = scratch / "result"
            self.summary = {**self.summary, "out": str(self._folder)}
            for name, content in files.items():
                (self._folder / name).parent.mkdir(parents=True, exist_ok=True)
                (self._folder / name).write_bytes(content)

    def table(self, name: str) -> pd.DataFrame:
        """Any of its CSV files, such as "course" or "group-votes", with the exact digits."""
        path = self._file(name, ".csv")
        names = {heading: as_given for heading in TEXT_COLUMNS.get(name, ())}
        table = pd.read_csv(path, float_precision="round_trip", encoding="utf-8", low_memory=False, converters=names)
        return table.assign(id=[self._ids.get(node, node) for node in table["id"]]) if name == "nodes" else table

    def plot(self, name: Optional[str] = None) -> Picture:
        """Its main picture, or another such as "course" or "seats"."""
        self._draw()
        return Picture(self, self._file(name or self._picture, ".png").name)

    def _draw(self) -> None:
        """A temporary folder gets its pictures when they are first asked for."""
        if self._is_temporary and any(self._folder.glob("*.figure")):
            self.warnings += call(["draw", "--json", "--", str(self._folder)]).warnings

    def _file(self, name: str, ending: str) -> Path:
        path = own_folder(self) / (name + ending)
        if not path.exists():
            present = ", ".join(sorted(other.stem for other in self._folder.glob("*" + ending)))
            raise InputError(f"this result has no {path.name}; it has {present or 'none of that kind'}.")
        return path

    def _repr_png_(self) -> Optional[bytes]:
        return self.plot()._repr_png_() if (self.folder / f"{self._picture}.png").exists() else None

    def __repr__(self) -> str:
        return f"<gpuopinion.{type(self).__name__} in {self._folder}>"


class Ensemble(Result):
    """The result of ``run`` or ``forecast``. A forecast's runs count by their column ``weight``."""

    _picture = "histogram"
    _records = ("summary.json", "scenario.toml")

    @cached_property
    def runs(self) -> pd.DataFrame:
        """A row for each run: its vote, its polls and its other outcomes."""
        return self.table("runs")

    @cached_property
    def nodes(self) -> pd.DataFrame:
        """On a network, a row for each agent: its id, its group, its degree, and how it ends over the runs."""
        return self.table("nodes")


class Fit(Result):
    """The result of ``fit``. Give it as the scenario of ``forecast`` or ``hindcast``."""

    _records = ("fit.json", "study.json")

    @cached_property
    def settings(self) -> pd.DataFrame:
        """A row for each fitted setting, by its keyword: its value, and the low and high ends of its 95% interval."""
        rows = {name.replace("-", "_"): fitted for name, fitted in self.summary["settings"].items()}
        return pd.DataFrame.from_dict(rows, orient="index", dtype=float)


class Hindcast(Result):
    """The result of ``hindcast``."""

    _picture = "calibration"
    _records = ("hindcast.json", "study.json")

    @cached_property
    def scores(self) -> pd.DataFrame:
        """A row for each number of days."""
        return pd.DataFrame(self.summary["scores"])

    @cached_property
    def forecasts(self) -> pd.DataFrame:
        """A row for each race and number of days."""
        return self.table("hindcast")


class Sweep(Result):
    """The result of ``sweep``."""

    _picture = "sweep"
    _records = ("sweep.json", "study.json")

    @cached_property
    def points(self) -> pd.DataFrame:
        """A row for each point, in the design's order: its settings, its statistics and its warnings."""
        return self.table("sweep").fillna({"warnings": ""})

    @cached_property
    def crossings(self) -> pd.DataFrame:
        """Where a chance crosses 50% along a setting, with its interval; or a row that says that it does not."""
        return self.table("crossings")

    @cached_property
    def runs(self) -> pd.DataFrame:
        """A row for each run of each point."""
        return self.table("runs")


class Trace(Result):
    """The result of ``trace``."""

    _picture = "trace"
    _records = ("trace.json",)

    @cached_property
    def paths(self) -> pd.DataFrame:
        """A row for each time, and a column for each path."""
        return self.table("paths")

    @cached_property
    def polls(self) -> pd.DataFrame:
        """A row for each poll: when it acts, what it published, and the true gap."""
        return self.table("polls")


class Comparison(Result):
    """The result of ``compare``. Its summary has ``w1``, ``w1_interval``, ``noise_floor`` and ``real_difference``."""

    _picture = "comparison"
    _records = ("comparison.json",)


class Calibration(Result):
    """The result of ``calibrate``."""

    _picture = "calibration"
    _records = ("calibration.json", "study.json")

    @cached_property
    def best(self) -> pd.DataFrame:
        """A row for each number of agents, with its best theta."""
        return self.table("best-theta")


def as_given(cell: str) -> str:
    """A name stays text, and loses the space that keeps a spreadsheet from taking it for a formula."""
    return cell.lstrip(" ")


def stamp(folder: Path, records: tuple[str, ...]) -> str:
    """Tells a folder's job from any other, by the files that describe it."""
    contents = [(folder / name).read_bytes() for name in records if (folder / name).exists()]
    return hashlib.sha256(b"".join(contents)).hexdigest()


def own_folder(result: Result) -> Path:
    """A result's folder, unless a later job has taken it over."""
    if result._stamp not in (None, stamp(result._folder, result._records)):
        raise InputError(f"{result._folder} no longer holds this result: it has been replaced or removed since.")
    return result._folder


def new_scratch() -> Path:
    return Path(tempfile.mkdtemp(prefix="gpuopinion-")).absolute()


def remove(scratch: Path, owner: int) -> None:
    """A forked process inherits the object, and must leave the folder to its parent."""
    if os.getpid() == owner:
        shutil.rmtree(scratch, ignore_errors=True)
