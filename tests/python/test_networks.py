"""Networks from NetworkX, SciPy and pandas."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import gpuopinion

# One step of DeGroot's, so that each agent takes the weighted mean of those that it hears.
DEGROOT = {"mu": 0, "polls": None, "damping": "none", "alpha": 1, "time": 1, "time_nodes": 2, "runs": 1}
IDS = ["NA", "007", "# a, b", "=1+1"]
VIEWS = [0.5, -0.25, 1.0, -1.0]
TIES = [("NA", "007", 3.0), ("NA", "# a, b", 1.0), ("007", "NA", 1.0)]
pytestmark = pytest.mark.filterwarnings("error::gpuopinion.GpuOpinionWarning")


def stepped(network, **options):
    options = {"network_direction": "listens", "network_weight": "weight", "node_opinion": "view", **options}
    nodes = gpuopinion.run(network_file=network, **DEGROOT, **options).nodes
    return dict(zip(nodes["id"], nodes["mean"]))


def test_a_graph_a_table_and_a_labelled_matrix_are_one_network_with_their_ids():
    expected = dict(zip(IDS, [0.0625, 0.5, 1.0, -1.0]))
    graph = nx.DiGraph()
    graph.add_nodes_from((node, {"view": view}) for node, view in zip(IDS, VIEWS))
    graph.add_weighted_edges_from(TIES)
    views = pd.Series(VIEWS, index=IDS, name="view")
    shuffled = nx.to_pandas_adjacency(graph).loc[IDS[::-1], IDS[1:] + IDS[:1]]

    assert stepped(graph) == expected
    assert stepped(pd.DataFrame(TIES, columns=["from", "to", "weight"]), nodes_file=views) == expected
    assert stepped(TIES, nodes_file=views.rename_axis("id").reset_index()) == expected
    assert stepped(shuffled, nodes_file=views) == expected


def test_a_matrix_is_matched_to_its_nodes_by_id_and_not_by_position():
    matrix = sparse.coo_matrix(([3, 1, 1, 0], ([0, 0, 1, 3], [1, 2, 0, 0])), shape=(4, 4))
    nodes = pd.DataFrame({"view": VIEWS}).iloc[::-1]
    expected = {0: 0.0625, 1: 0.5, 2: 1.0, 3: -1.0}

    assert stepped(matrix, nodes_file=nodes) == stepped(matrix.toarray(), nodes_file=nodes) == expected
    with pytest.raises(gpuopinion.InputError, match="no row for 3"):
        stepped(matrix, nodes_file=nodes.iloc[1:])


def test_an_undirected_graph_needs_no_direction_and_its_groups_no_share():
    graph = nx.grid_2d_graph(3, 4)
    nx.set_node_attributes(graph, {node: "edge" if node[0] == 0 else "rest" for node in graph}, "side")
    groups = [{"name": "edge", "openness": 0}]
    result = gpuopinion.run(network=graph, node_group="side", groups=groups, damping="none", runs=20)

    assert result.nodes["id"].tolist() == list(graph)
    assert result.nodes["degree"].tolist() == [degree for _, degree in graph.degree]
    assert (result.nodes["spread"] == 0).tolist() == [node[0] == 0 for node in graph]
    assert result.plot("network").path.exists()
    assert gpuopinion.trace(result, run=3).summary["vote"] == result.runs["vote"][3]


def test_what_leaves_something_open_is_refused():
    with pytest.raises(gpuopinion.InputError, match="network-direction"):
        gpuopinion.run(network_file=nx.DiGraph([(1, 2), (2, 3)]))
    with pytest.raises(gpuopinion.InputError, match="read the same"):
        gpuopinion.run(network_file=nx.Graph([(1, "1"), (1, 2)]))
    with pytest.raises(gpuopinion.InputError, match="matrix or a list"):
        gpuopinion.run(network_file=np.ones((3, 3)))
