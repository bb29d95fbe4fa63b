"""Makes tables of whatever people hold them in, and writes them for the tool."""

from __future__ import annotations

import csv
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from . import _labels, _text
from ._tool import InputError

BIN_COLUMNS = ["from", "to", "share"]

# Above this, a float no longer tells neighbouring whole numbers apart.
LARGEST_EXACT = 2**53


def as_frame(name: str, data: Any, column: str, dtype: Any = None) -> pd.DataFrame:
    """A table of whatever pandas makes one from. Values without a heading stand under the given one."""
    if isinstance(data, pd.DataFrame):
        return data
    is_array = hasattr(data, "ndim")
    rows = data if is_array or isinstance(data, Mapping) else _text.in_order(name, data)
    try:
        frame = pd.DataFrame(rows, dtype=None if is_array else dtype)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name}: this is no table. {error}") from error
    has_headings = isinstance(data, Mapping) or (not is_array and any(isinstance(row, Mapping) for row in rows))
    return frame if has_headings or frame.shape[1] > 1 else frame.set_axis([column] * frame.shape[1], axis="columns")


def design(data: Any) -> pd.DataFrame:
    """Cells stay as they are, since one missing seed would turn the others into floats."""
    column = data.name if isinstance(data, pd.Series) and data.name is not None else "value"
    frame = as_frame("design", data, column, dtype=object)
    seeds = frame["seed"] if "seed" in frame else []
    if any(isinstance(seed, float) and seed > LARGEST_EXACT for seed in seeds):
        raise InputError("design: seeds above 2^53 have lost their last digits as floats. Give them the dtype UInt64.")
    return frame


def votes(name: str, data: Any, column: str) -> pd.DataFrame:
    if _labels.is_counts(data, None):
        raise InputError(f"{name}: these look like counts of votes. Give a data frame, with column and weight.")
    return as_frame(name, data, column)


def dated(name: str, data: Any) -> pd.DataFrame:
    """Polls or results. Their index counts as columns where it has a name, and dates in it need none."""
    if not _text.is_many(data):
        raise InputError(f"{name}: it takes a table or a path, not {data!r}.")
    frame = as_frame(name, data, "value")
    if isinstance(frame.index, pd.DatetimeIndex) and frame.index.name is None:
        frame = frame.rename_axis("date")
    return pd.DataFrame(_labels.with_levels(frame, lambda _: True))


def start(options: dict[str, Any]) -> pd.DataFrame:
    """Bins, or answers with their weights. The options then name the table's headings."""
    data, weights = options["initial-file"], options.get("initial-weight")
    column = options.get("initial-column") or "answer"
    is_indexed = isinstance(data, pd.Series) and data.index.name == column and data.name != column
    if weights is None and (is_indexed or _labels.is_counts(data, options.get("initial-scale"))):
        counts = pd.Series(data)
        options.update({"initial-column": column, "initial-weight": "weight"})
        return pd.DataFrame({column: list(counts.index), "weight": list(counts)})

    frame = as_frame("initial-file", _labels.with_levels(data, lambda level: level == column), column)
    if list(frame.columns) == [0, 1, 2]:
        return frame.set_axis(BIN_COLUMNS, axis="columns")
    if frame.shape[1] == 1:
        options["initial-column"] = options.get("initial-column") or frame.columns[0]
    if not _text.is_many(weights):
        return frame

    listed = _labels.aligned("initial-weight", weights, frame if isinstance(data, Mapping) else data, "answers")
    if len(listed) != len(frame):
        raise InputError(f"initial-weight: there are {len(listed)} weights for {len(frame)} answers.")
    options["initial-weight"] = "weight"
    return frame.assign(weight=listed)


def contacts(matrix: pd.DataFrame) -> pd.DataFrame:
    """The listeners' names come first. A side without labels has the other's."""
    rows, columns = matrix.index, matrix.columns
    if matrix.shape[0] == matrix.shape[1] and not (_labels.is_labelled(rows) and _labels.is_labelled(columns)):
        rows = columns = rows if _labels.is_labelled(rows) else columns
    return matrix.set_axis(rows, axis="index").set_axis(columns, axis="columns").rename_axis(" ").reset_index()


def write(path: Path, frame: pd.DataFrame, has_names: bool = False) -> Path:
    """Rows are numbered, so that none is blank. Rows with names are quoted instead, so that none is a comment."""
    cells = frame.reset_index(drop=True).apply(cells_of) if len(frame) else frame
    quoting = csv.QUOTE_ALL if has_names else csv.QUOTE_MINIMAL
    cells.to_csv(path, index=not has_names, na_rep="NA", encoding="utf-8", quoting=quoting)
    return path


def cells_of(column: pd.Series) -> pd.Series:
    if pd.api.types.is_float_dtype(column):
        return column.astype("float64")
    if pd.api.types.is_integer_dtype(column):
        return column
    return pd.Series([_text.cell(str(column.name), value) for value in column], dtype=object)
