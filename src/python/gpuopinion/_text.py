"""Python's values as the tool reads them."""

from __future__ import annotations

import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from ._tool import InputError

CAMPAIGN_KEYS = ("from", "to", "strength", "group")


def is_many(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes)) and getattr(value, "ndim", 1) > 0


def is_missing(value: object) -> bool:
    return not is_many(value) and bool(pd.isna(value))


def plain(value: Any) -> str:
    """One value with all its digits, a list with commas, or a list of lists with slashes between those."""
    if isinstance(value, pd.DataFrame):
        return plain(value.to_numpy())
    if is_many(value):
        items = list(value)
        separator = "/" if any(is_many(item) for item in items) else ","
        return separator.join(plain(item) for item in items) or "none"
    if isinstance(value, os.PathLike):
        return str(os.fspath(value))
    value = value.item() if hasattr(value, "item") else value
    return str(value).lower() if isinstance(value, bool) else str(value)


def scale(value: Any) -> str:
    """Two numbers are a scale's ends, and any other list holds its labels."""
    if not is_many(value):
        return plain(value)
    items = list(value)
    if len(items) == 2 and all(isinstance(item, numbers.Real) and not isinstance(item, bool) for item in items):
        return ":".join(plain(item) for item in items)
    return ",".join('"' + plain(item).replace('"', '""') + '"' for item in items)


def campaigns(value: Any) -> list[str]:
    """One campaign or several, each as text, as (from, to, strength[, group]) or with those keys."""
    if isinstance(value, pd.DataFrame):
        value = value.to_dict("records")
    if not is_many(value):
        return [plain(value)]
    if isinstance(value, Mapping):
        if not set(CAMPAIGN_KEYS[:3]) <= set(value) <= set(CAMPAIGN_KEYS):
            raise InputError(f"campaign: it takes the keys from, to, strength and optionally group, not {list(value)}.")
        value = [value[key] for key in CAMPAIGN_KEYS if key in value]
    items = list(value)
    if items and isinstance(items[0], numbers.Real):
        return [":".join(plain(item) for item in items if not is_missing(item))]
    return [text for item in items for text in campaigns(item)] or ["none"]


def repeated(value: Any) -> list[str]:
    """An option that may be given several times. A mapping gives NAME=VALUES for each of its keys."""
    if isinstance(value, Mapping):
        return [f"{name}={plain(values)}" for name, values in value.items()]
    return ["none" if item is None else plain(item) for item in value] if is_many(value) else [plain(value)]


def cell(name: str, value: Any) -> str:
    """A cell of a table, under its heading."""
    key = name.lower().replace("_", "-")
    if is_missing(value):
        return "NA"
    if key in ("campaign", "campaigns"):
        return ";".join(campaigns(value))
    if key == "initial-bins" and is_many(value):
        return "[" + ", ".join(f"[{plain(one)}]" for one in value) + "]"
    return scale(value) if key == "initial-scale" else plain(value)
