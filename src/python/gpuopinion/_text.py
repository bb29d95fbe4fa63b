"""Python's values as the tool reads them."""

from __future__ import annotations

import datetime
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ._tool import InputError

CAMPAIGN_KEYS = ("from", "to", "strength", "group")


def is_many(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes)) and getattr(value, "ndim", 1) > 0


def is_missing(value: object) -> bool:
    return not is_many(value) and bool(pd.isna(value))


def in_order(name: str, value: Any) -> list[Any]:
    """The items of a collection whose order matters."""
    if isinstance(value, Mapping):
        raise InputError(f"{name}: it takes a list in order, and not a mapping.")
    if isinstance(value, (set, frozenset)) and len(value) > 1:
        raise InputError(f"{name}: it takes a list in order, and a set has no order.")
    return list(value)


def any_order(value: Any) -> Any:
    """For a list whose order is free, a set will do."""
    if not isinstance(value, (set, frozenset)):
        return value
    return sorted(value) if all(isinstance(item, numbers.Real) for item in value) else sorted(value, key=str)


def plain(name: str, value: Any) -> str:
    """One value with all its digits, a list with commas, or a list of lists with slashes between those."""
    if isinstance(value, pd.DataFrame):
        return plain(name, value.to_numpy())
    if is_many(value):
        items = in_order(name, value)
        separator = "/" if any(is_many(item) for item in items) else ","
        return separator.join(plain(name, item) for item in items) or "none"
    if isinstance(value, os.PathLike):
        return str(os.fspath(value))
    if isinstance(value, (datetime.date, np.datetime64)):
        return f"{pd.Timestamp(value):%Y-%m-%d}"
    value = value.item() if hasattr(value, "item") else value
    return str(value).lower() if isinstance(value, bool) else str(value)


def scale(value: Any) -> str:
    """Two numbers are a scale's ends, and any other list holds its labels."""
    name = "initial-scale"
    if not is_many(value):
        return plain(name, value)
    items = in_order(name, value)
    if len(items) == 2 and all(isinstance(item, numbers.Real) and not isinstance(item, bool) for item in items):
        return ":".join(plain(name, item) for item in items)
    return ",".join('"' + plain(name, item).replace('"', '""') + '"' for item in items)


def campaigns(value: Any) -> list[str]:
    """One campaign or several, each as text, as (from, to, strength[, group]) or with those keys."""
    if isinstance(value, pd.DataFrame):
        value = value.to_dict("records")
    if isinstance(value, pd.Series) and "strength" in value.index:
        value = value.to_dict()
    if not is_many(value):
        return [plain("campaign", value)]
    if isinstance(value, Mapping):
        if not set(CAMPAIGN_KEYS[:3]) <= set(value) <= set(CAMPAIGN_KEYS):
            raise InputError(f"campaign: it takes the keys from, to, strength and optionally group, not {list(value)}.")
        value = [value[key] for key in CAMPAIGN_KEYS if key in value]
    items = list(value)
    if any(isinstance(item, numbers.Real) for item in items):
        return [":".join(plain("campaign", item) for item in in_order("campaign", value) if not is_missing(item))]
    return [text for item in items for text in campaigns(item)] or ["none"]


def repeated(name: str, value: Any) -> list[str]:
    """An option that may be given several times. A mapping gives NAME=VALUES for each of its keys."""
    if isinstance(value, Mapping):
        return [f"{key}={plain(str(key), any_order(values))}" for key, values in value.items()]
    items = in_order(name, value) if is_many(value) else [value]
    return ["none" if item is None else plain(name, item) for item in items]


def conditions(name: str, value: Any) -> list[str]:
    """HEADING=VALUE for each value of each key of a mapping; or conditions that are written out."""
    if not isinstance(value, Mapping):
        return repeated(name, any_order(value))
    return [f"{key}={item}" for key, items in value.items() for item in repeated(name, any_order(items))]


def pairs(name: str, value: Any) -> str:
    """KEY=VALUE for each key of a mapping, separated by commas."""
    if not isinstance(value, Mapping):
        return plain(name, value)
    return ",".join(f"{key}={item}" for key, item in value.items())


def cell(name: str, value: Any) -> str:
    """A cell of a table, under its heading."""
    key = name.lower().replace("_", "-")
    if is_missing(value):
        return "NA"
    if key in ("campaign", "campaigns"):
        return ";".join(campaigns(value))
    if key == "initial-bins" and is_many(value):
        return "[" + ", ".join(f"[{plain(key, one)}]" for one in value) + "]"
    return scale(value) if key == "initial-scale" else plain(key, any_order(value) if key == "polls" else value)
