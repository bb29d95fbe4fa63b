"""Reads pandas' labels: what has them is matched by them, and never by position."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from typing import Any, Callable

import pandas as pd

from . import _text
from ._tool import InputError

# What value_counts calls its result.
COUNT_NAMES = ("count", "proportion")


def is_labelled(index: pd.Index) -> bool:
    """Whether an index says more than 0, 1, 2 and so on."""
    return not index.equals(pd.RangeIndex(len(index)))


def with_levels(data: Any, wanted: Callable[[str], bool]) -> Any:
    """Named levels of the index, as groupby and set_index leave them, become columns."""
    if not isinstance(data, (pd.Series, pd.DataFrame)):
        return data
    frame = pd.DataFrame(data)
    levels = [name for name in frame.index.names if name is not None and name not in frame and wanted(str(name))]
    return frame.reset_index(levels) if levels else data


def with_row_names(design: pd.DataFrame) -> pd.DataFrame:
    """An index of different words becomes the points' labels, unless a column has those."""
    has_labels = any(str(heading).lower() in ("label", "name") for heading in design.columns)
    is_words = design.index.is_unique and all(isinstance(name, str) for name in design.index)
    return design.assign(label=design.index) if is_words and not has_labels else design


def aligned(name: str, values: Any, to: Any, what: str) -> list[Any]:
    """Values in the order of the rows that they belong to."""
    if not (isinstance(values, pd.Series) and isinstance(to, (pd.Series, pd.DataFrame))):
        return _text.in_order(name, values)
    if values.index.equals(to.index):
        return list(values)
    if values.index.is_unique and to.index.isin(values.index).all():
        return list(values.loc[to.index])
    if len(values) == len(to) and not (is_labelled(values.index) and is_labelled(to.index)):
        return list(values)
    raise InputError(f"{name}: its index does not match that of the {what}. To match by position, give a list.")


def for_each_poll(name: str, values: pd.Series, polls: Any) -> list[Any]:
    """A series under the polls' own labels, or under their times."""
    if not pd.api.types.is_float_dtype(values.index):
        return aligned(name, values, polls, "polls")
    times = sorted(values.index)
    if _text.is_many(polls) and times != sorted(polls):
        raise InputError(f"{name}: its index has the times {_text.plain(name, times)}, which are not the polls'.")
    return list(values.sort_index())


def is_counts(data: Any, scale: Any) -> bool:
    """Whether the labels are the answers and the values count them, as after value_counts."""
    if isinstance(data, Mapping):
        return bool(data) and all(isinstance(value, numbers.Real) for value in data.values())
    if not isinstance(data, pd.Series) or not pd.api.types.is_numeric_dtype(data):
        return False
    if isinstance(data.index, (pd.RangeIndex, pd.MultiIndex)) or not data.index.is_unique or (data < 0).any():
        return False
    if data.name in COUNT_NAMES:
        return True
    if not all(is_on(scale, label) for label in data.index.dropna()):
        return False
    if not any(is_on(scale, value) for value in data) or not pd.api.types.is_numeric_dtype(data.index):
        return True

    # Rows that were picked from a table keep its numbers, but counts are sorted or name what they count.
    is_falling = data.is_monotonic_decreasing and (data > 0).all()
    is_spread = data.index.max() - data.index.min() >= 2 * len(data)
    fits_no_scale = sum(is_on(scale, value) for value in data) * 2 <= len(data)
    if (is_falling and (is_spread or fits_no_scale)) or (data.name is None and data.index.name is not None):
        raise InputError(
            "initial-file: this series may hold answers, or count the answers in its index. Give answers as a list, "
            "and counts as a data frame with initial_column and initial_weight."
        )
    return False


def is_on(scale: Any, value: Any) -> bool:
    """Whether a value is on a scale. Without one, none is."""
    text = "" if scale is None else _text.scale(scale)
    try:
        low, high = sorted(float(end) for end in text.split(":"))
        return isinstance(value, numbers.Real) and low <= float(value) <= high
    except ValueError:
        labels = [label.strip(' "').casefold() for label in text.split(",")]
        return _text.plain("initial-file", value).casefold() in labels
