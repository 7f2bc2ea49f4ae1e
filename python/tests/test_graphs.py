"""NetworkX graphs as the value of `file`."""

from pathlib import Path

import networkx as nx
import pytest
from conftest import Shell
from gossip_sweep import InputError, Results, run


def on(graph: object, out: str | None = None, **axes: object) -> Results:
    grid = {"algorithm": "blind-match", "file": graph, **axes}
    return run({"trials": 5, "grid": grid}, out)


def size(results: Results) -> tuple[int, int]:
    return results.summary["n"][0], results.summary["edges"][0]


@pytest.mark.parametrize(
    "graph",
    [
        nx.karate_club_graph(),
        nx.les_miserables_graph(),
        nx.grid_2d_graph(3, 4),
        nx.path_graph(["1", "01", "001", "2"]),
    ],
)
def test_a_graph_gives_the_trials_of_its_saved_file(
    graph: nx.Graph, shell: Shell
) -> None:
    graph.name = "mine"
    nx.write_graphml(graph, "mine.graphml")
    grid = "[grid]\nalgorithm = 'blind-match'\nfile = 'mine.graphml'"
    Path("sweep.toml").write_text(f"trials = 5\n{grid}")
    shell("run", "sweep.toml", "--out", "shell")
    Path("mine.graphml").unlink()
    results = on(graph, "python")
    assert size(results) == (len(graph), graph.number_of_edges())
    assert Path("python/trials.csv").read_text() == Path("shell/trials.csv").read_text()
    # The folder has its own copy of the graph.
    shell("verify", "python")


@pytest.mark.parametrize(
    "labels",
    [
        ['a "b"', "it's", "x, y", "</script>", "&amp;", "]]>", "#", "%", "{}", "NA"],
        ["a", " a", "a ", "a#1", "", " ", "a\nb", "a b", "a\tb", "a\r\nb", "\xa0a"],
        ["\x00", "\\x00", "\x1b", "\udc80", "\uffff", "\x85", "😀", "é", "e\u0301"],
        [1, "1", "1.0", "1,0", "1e0", "+1", 0, "-0", 2**64, 2**64 + 1, -1.5, 1e300],
        [-1, *range(40)],
        [(0, 1), "(0, 1)", frozenset("ab"), b"a", object(), object(), float("nan")],
    ],
)
def test_every_node_stays_one_of_its_own_whatever_its_label(
    labels: list[object],
) -> None:
    assert size(on(nx.path_graph(labels))) == (len(labels), len(labels) - 1)


def test_nodes_without_a_lasting_label_keep_their_order() -> None:
    nodes = [object() for _ in range(8)]
    first, second = (on(nx.path_graph(order)) for order in (nodes, nodes[::-1]))
    assert first.folder == second.folder


def test_direction_repeats_loops_and_attributes_are_dropped() -> None:
    graph = nx.MultiDiGraph([(0, 1), (0, 1), (1, 0), (2, 1), (2, 2)])
    graph.add_edge(2, 3, weight=0, colour=[object()])
    assert on(graph).trials.equals(on(nx.path_graph(4)).trials)


def test_an_isolated_node_counts() -> None:
    graph = nx.path_graph(5)
    graph.add_node("alone")
    with pytest.raises(InputError, match="largest") as raised:
        on(graph)
    assert "grid.file" in str(raised.value) and "/tmp" not in str(raised.value)
    assert size(on(graph, component="largest")) == (5, 4)


@pytest.mark.parametrize("nodes", [0, 1, 3])
def test_a_graph_without_edges_is_refused(nodes: int) -> None:
    with pytest.raises(InputError, match="grid.file"):
        on(nx.empty_graph(nodes))


def test_graphs_in_a_list_are_told_apart_by_name() -> None:
    graphs = [nx.cycle_graph(n) for n in range(4, 8)]
    graphs[2].name, graphs[3].name = "../up", "Zoë's, too"
    names = ["graph", "graph-2", ".._up", "Zoë's, too"]
    assert list(on(graphs).summary["file"]) == [f"{name}.graphml" for name in names]
    with pytest.raises(InputError, match="grid.topology.*`file`"):
        on(None, topology=graphs[0])


def test_a_graph_never_stands_in_for_a_file_of_its_name() -> None:
    nx.write_graphml(nx.path_graph(9), "graph.graphml")
    for path in "graph.graphml", "./graph.graphml":
        with pytest.raises(InputError, match=r"grid.file\[1\].*\n.*another `name`"):
            on([nx.path_graph(4), path])
