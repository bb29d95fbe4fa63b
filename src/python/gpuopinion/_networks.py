"""Makes tables of ties and of nodes from the graphs that people hold. NetworkX and SciPy are known by their methods."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple, Optional

import numpy as np
import pandas as pd

from . import _labels, _tables
from ._tool import InputError


class Network(NamedTuple):
    ties: pd.DataFrame
    nodes: Optional[pd.DataFrame] = None
    is_undirected: bool = False


def of(graph: Any, attributes: Iterable[Any]) -> Network:
    """From a NetworkX graph, a matrix, or a table with a row for each tie. Nodes keep the attributes that are named."""
    if hasattr(graph, "is_directed") and hasattr(graph, "edges"):
        return of_graph(graph, [str(name) for name in attributes if name is not None])
    if hasattr(graph, "tocoo") or (isinstance(graph, np.ndarray) and graph.ndim == 2 and graph.shape[1] > 3):
        return of_matrix(graph, range(graph.shape[0]))
    if isinstance(graph, np.ndarray) and graph.ndim == 2 and graph.shape[0] == graph.shape[1]:
        raise InputError("network-file: so small a square could be a matrix or a list of ties. Give a data frame.")

    frame = _tables.as_frame("network-file", graph, "source", dtype=object)
    is_square = len(frame) == frame.shape[1] and set(map(str, frame.index)) == set(map(str, frame.columns))
    could_be_rows = len(frame) <= 3 and isinstance(frame.columns, pd.RangeIndex)
    if is_square and isinstance(graph, pd.DataFrame) and not could_be_rows:
        by_label = frame.set_axis(list(map(str, frame.columns)), axis="columns")[list(map(str, frame.index))]
        return of_matrix(by_label.fillna(0).to_numpy(), frame.index)
    is_indexed_by_ends = bool(frame.index.nlevels > 1)
    return of_rows(pd.DataFrame(_labels.with_levels(frame, lambda _: is_indexed_by_ends)))


def of_graph(graph: Any, attributes: list[str]) -> Network:
    rows = [{**data, "source": source, "target": target} for source, target, data in graph.edges(data=True)]
    ties = pd.DataFrame(rows, columns=None if rows else ["source", "target"], dtype=object)
    nodes = pd.DataFrame({"id": pd.Series(list(graph), dtype=object)})
    for name in attributes:
        if any(name in data for _, data in graph.nodes(data=True)):
            nodes[name] = pd.Series([data.get(name) for _, data in graph.nodes(data=True)], dtype=object)
    return Network(ties[["source", "target", *ties.columns.drop(["source", "target"])]], nodes, not graph.is_directed())


def of_matrix(matrix: Any, ids: Iterable[Any]) -> Network:
    """A row is the first of a pair. A cell of 0 is no tie."""
    if matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"network-file: a matrix must be square, and this one has the shape {matrix.shape}.")
    rows, columns = matrix.nonzero() if isinstance(matrix, np.ndarray) else matrix.tocsr().nonzero()
    cells = matrix if isinstance(matrix, np.ndarray) else matrix.tocsr()
    names = pd.Series(list(ids), dtype=object)
    weights = np.asarray(cells[rows, columns], dtype=float).ravel() if len(rows) else []
    ties = pd.DataFrame({"source": names.to_numpy()[rows], "target": names.to_numpy()[columns], "weight": weights})
    return Network(ties, pd.DataFrame({"id": names}))


def of_rows(frame: pd.DataFrame) -> Network:
    if frame.shape[1] < 2:
        raise InputError("network-file: a table of ties needs two columns of ids.")
    if not _labels.is_labelled(frame.columns):
        frame = frame.set_axis(["source", "target", "weight", *frame.columns[3:]][:frame.shape[1]], axis="columns")
    return Network(frame)


def nodes(table: Any, graphs: Optional[pd.DataFrame]) -> pd.DataFrame:
    """A table of nodes, whose ids are a column or its index. It must have all of a graph's, tied or not."""
    frame = _tables.as_frame("nodes-file", table, "id") if not isinstance(table, pd.Series) else table.to_frame()
    ids = [column for column in frame.columns if str(column).lower() == "id"]
    frame = frame.rename(columns={ids[0]: "id"}) if ids else frame.rename_axis("id").reset_index()
    if graphs is None:
        return frame

    known = set(map(text, frame["id"]))
    lacking = [text(node) for node in graphs["id"] if text(node) not in known]
    if lacking:
        raise InputError(f"nodes-file: it has no row for {', '.join(lacking[:4])}, which the graph has.")
    own = graphs.set_axis(list(map(text, graphs["id"])), axis="index").reindex(list(map(text, frame["id"])))
    return frame.assign(**{name: own[name].to_numpy() for name in graphs.columns if name not in frame.columns})


def text(value: Any) -> str:
    """A cell. A whole float loses its point, since pandas turns ids into floats beside any other number."""
    if isinstance(value, (float, np.floating)):
        return "" if np.isnan(value) else str(int(value)) if float(value).is_integer() else repr(float(value))
    return "" if value is None or value is pd.NA else str(value)


def as_text(frame: pd.DataFrame) -> pd.DataFrame:
    cells = frame.reset_index(drop=True)
    return pd.DataFrame({
        name: own if own.dtype.kind in "iu" and not own.hasnans else own.map(text) for name, own in cells.items()})


def ids_by_text(network: Network, table: Optional[pd.DataFrame]) -> dict[str, Any]:
    """The ids as they were given, to give them back so."""
    given = [table["id"]] if table is not None else [network.ties[name].unique() for name in network.ties.columns[:2]]
    pairs = [(text(node).strip(), node) for column in given for node in column]
    ids = dict(pairs)
    if table is not None and len(ids) < len(pairs):
        raise InputError("network-file: two nodes have ids that read the same as text, such as 1 and '1'.")
    return ids
