"""Graphs, and the ways to make one."""

import json
import os
import warnings
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from . import _native, _other_graphs
from ._instance import (
    Instance,
    as_weights,
    canonical,
    check_size,
    from_compressed,
    from_matrix,
    is_sparse,
    stored_form,
)
from ._numbers import Array, as_wide, missing_masked
from ._vertices import as_vertex_numbers, axis_labels, count_vertices, number_labels


class Graph:
    """An undirected graph with a weight on each edge. It does not change once it is made.

    Edge `i` joins `u[i]` and `v[i]`, and weighs `weights[i]` or else 1. Parallel edges are allowed,
    self-loops are never matched, and a masked weight forbids its edge.

    Integers are vertex numbers from 0, and `vertex_count` can add isolated vertices at the end.
    Other values are labels, as integers are with `labelled`: the vertices are then those named.

    With `bipartite`, `u` holds rows and `v` columns, which are numbered or named separately, and
    `vertex_count` is a pair.

    >>> Graph([0, 1, 2], [1, 2, 3], [8, 9, 7])
    <maxweight.Graph: 4 vertices, 3 edges>
    >>> Graph(["Ann", "Ann", "Bo"], ["early", "late", "late"], bipartite=True).column_labels
    ('early', 'late')
    """

    __slots__ = ("_instance",)
    _instance: Instance

    def __init__(
        self,
        u: Any,
        v: Any,
        weights: Any = None,
        *,
        vertex_count: int | tuple[int, int] | None = None,
        bipartite: bool = False,
        labelled: bool = False,
    ) -> None:
        if len(u) != len(v):
            raise ValueError(f"u and v differ in length: {len(u)} and {len(v)}")
        numbers = None if labelled else as_vertex_numbers(u, v)
        labels = None
        if numbers is not None:
            counts = count_vertices(numbers, vertex_count, bipartite)
        elif vertex_count is not None:
            raise ValueError("vertex_count is for vertex numbers, and these ends are labels")
        else:
            numbers, labels = number_labels(u, v, bipartite)
            counts = len(labels[0]), len(labels[1])
        ends = np.empty((len(u), 2), dtype=np.uint32)
        ends[:, 0], ends[:, 1] = numbers
        rows, columns = counts[0], counts[1] if bipartite else None
        self._hold(Instance(as_weights(weights, len(u)), ends, rows, columns, labels=labels))

    @classmethod
    def from_edges(cls, edges: Iterable[Any], **options: Any) -> "Graph":
        """The graph of pairs `(u, v)` or triples `(u, v, weight)`, with the options of `Graph`.

        >>> Graph.from_edges([("a", "b", 1.5), ("b", "c", 2)]).labels
        ('a', 'b', 'c')
        """
        if hasattr(edges, "columns"):
            raise TypeError("for a data frame, use Graph.from_frame(frame, u, v, weight)")
        _other_graphs.refuse_others(edges)
        if isinstance(edges, np.ndarray) and edges.ndim == 2:
            parts: list[Any] = list(edges.T)
        else:
            try:
                parts = list(zip(*edges, strict=True)) or [(), ()]
            except ValueError:
                parts = []
        if len(parts) not in (2, 3):
            raise ValueError("the edges must all be pairs (u, v), or all triples (u, v, weight)")
        return cls(*parts, **options)

    @classmethod
    def from_frame(
        cls,
        frame: Any,
        u: Hashable,
        v: Hashable,
        weight: Hashable | None = None,
        *,
        bipartite: bool = False,
    ) -> "Graph":
        """The graph with an edge for each row of a data frame. Columns `u` and `v` hold labels.

        >>> import pandas as pd
        >>> games = pd.DataFrame({"home": [17, 4], "away": [4, 230], "score": [2.5, 1.0]})
        >>> Graph.from_frame(games, "home", "away", "score").labels
        (17, 4, 230)
        """
        weights = None if weight is None else frame[weight]
        return cls(frame[u], frame[v], weights, bipartite=bipartite, labelled=True)

    @classmethod
    def from_matrix(cls, matrix: Any) -> "Graph":
        """The bipartite graph of a data frame, with its index and its columns as labels.

        A missing value forbids its pair. An array or a list of rows is taken too, without labels.

        >>> import pandas as pd
        >>> ranks = pd.DataFrame({"art": [1, 2], "law": [None, 1]}, index=["Ann", "Bo"])
        >>> Graph.from_matrix(ranks).labels
        ('Ann', 'Bo', 'art', 'law')
        """
        if is_sparse(matrix):
            return cls._of(from_compressed(canonical(matrix).copy()))
        instance = from_matrix(missing_masked(matrix))
        if hasattr(matrix, "columns"):
            rows = getattr(matrix, "index", range(instance.rows))
            columns = getattr(matrix, "column_names", matrix.columns)
            labels = axis_labels("row", rows), axis_labels("column", columns)
            instance = instance._replace(labels=labels)
        return cls._of(instance)

    @classmethod
    def from_sparse(cls, adjacency: Any) -> "Graph":
        """The graph of a symmetric SciPy sparse array. A stored zero is an edge.

        Its edges are the entries below the diagonal, row by row.

        >>> from scipy.sparse import csr_array
        >>> Graph.from_sparse(csr_array([[0, 3, 0], [3, 0, 4], [0, 4, 0]])).ends.tolist()
        [[1, 0], [2, 1]]
        """
        if not is_sparse(adjacency):
            raise TypeError(f"expected a SciPy sparse array, got {type(adjacency).__name__}")
        matrix = canonical(adjacency)
        if matrix.shape[0] != matrix.shape[1]:
            raise ValueError(f"an adjacency array must be square, but is {matrix.shape}")
        entries = from_compressed(matrix)
        _check_symmetry(entries, from_compressed(canonical(matrix.T)))
        ends = entries.all_ends()
        below = ends[:, 0] > ends[:, 1]
        return cls._of(Instance(entries.weights[below], ends[below], entries.rows, None))

    @classmethod
    def from_networkx(
        cls,
        graph: Any,
        weight: Hashable = "weight",
        *,
        bipartite: bool = False,
        top_nodes: Iterable[Hashable] | None = None,
    ) -> "Graph":
        """A copy of an undirected NetworkX graph or multigraph, with its nodes as labels.

        An edge without the attribute `weight` weighs 1. If you name an attribute that no edge has,
        you get a warning. Self-loops are left out.

        With `bipartite`, the rows are the nodes whose attribute `"bipartite"` is 0, and the columns
        are those where it is 1. Or list the rows as `top_nodes`.

        >>> import networkx as nx
        >>> Graph.from_networkx(nx.petersen_graph())
        <maxweight.Graph: 10 vertices, 15 edges>
        >>> Graph.from_networkx(nx.complete_bipartite_graph(2, 3), bipartite=True)
        <maxweight.Graph: 2 rows, 3 columns, 6 edges>
        """
        _other_graphs.refuse_others(graph)
        if graph.is_directed():
            raise TypeError("a matching needs an undirected graph: pass graph.to_undirected()")
        if weight not in ("weight", None) and _other_graphs.lacks_attribute(graph, weight):
            warnings.warn(f"no edge has the attribute {weight!r}, so each weighs 1", stacklevel=2)
        if not bipartite and top_nodes is None:
            return cls._of(_other_graphs.general(graph, weight))
        top = _other_graphs.side_of_rows(graph, top_nodes)
        return cls._of(_other_graphs.two_sided(graph, top, weight))

    @classmethod
    def read(cls, path: str | os.PathLike[str], **options: Any) -> "Graph":
        """Reads a file as the command line does, with the file's names or numbers as labels.

        The options are the command line's: `format`, `bipartite`, `weights`, `columns`, `header`,
        `row_names`, `keep_empty`, `duplicates`, `delimiter`, `decimal`, `encoding` and
        `skip_lines`. What the reader passed over or had to guess is in `notes`.

        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "path.dimacs")
        ...     _ = path.write_text("p edge 3 2\\ne 1 2 8\\ne 2 3 9\\n")
        ...     Graph.read(path).labels
        (1, 2, 3)
        """
        if options.get("columns") is not None:
            columns = options["columns"]
            columns = columns.split(",") if isinstance(columns, str) else columns
            options["columns"] = [str(column) for column in columns]
        reading = json.dumps({name: value for name, value in options.items() if value is not None})
        weights, ends, sides, names, notes, reading = _native.read(os.fspath(path), reading)
        rows, columns = sides
        labels = tuple(names[:rows]), tuple(names[rows:])
        if ends is None:
            weights = weights.reshape(rows, columns or 0)
        else:
            weights, ends = as_wide(weights), ends.reshape(-1, 2)
        labels = (labels[0], labels[0]) if columns is None else labels
        settled = json.loads(reading)
        return cls._of(Instance(weights, ends, rows, columns, None, labels, settled, tuple(notes)))

    @property
    def vertex_count(self) -> int:
        """The number of vertices, or of rows and columns together."""
        return self._instance.rows + (self._instance.columns or 0)

    @property
    def edge_count(self) -> int:
        """The number of edges."""
        return self._instance.weights.size

    @property
    def sides(self) -> tuple[int, int] | None:
        """The numbers of rows and columns, if the graph was made as a bipartite one."""
        rows, columns = self._instance.rows, self._instance.columns
        return None if columns is None else (rows, columns)

    @property
    def ends(self) -> Array:
        """The numbers of each edge's two vertices, or of its row and its column."""
        return self._instance.all_ends()

    @property
    def weights(self) -> Array:
        """The weight of each edge."""
        return self._instance.weights.reshape(-1)

    @property
    def labels(self) -> Sequence[Any]:
        """The label, or else the number, of each vertex. Rows come before columns."""
        if self.sides is None:
            return self._labels(0)
        return (*self.row_labels, *self.column_labels)

    @property
    def row_labels(self) -> Sequence[Any]:
        """The label, or else the number, of each row of a bipartite graph."""
        return self._side_labels(0)

    @property
    def column_labels(self) -> Sequence[Any]:
        """The label, or else the number, of each column of a bipartite graph."""
        return self._side_labels(1)

    @property
    def notes(self) -> tuple[str, ...]:
        """What the reader of a file passed over or had to guess. The `repr` shows them too."""
        return self._instance.notes

    def __repr__(self) -> str:
        sides = self.sides
        size = f"{sides[0]} rows, {sides[1]} columns" if sides else f"{self.vertex_count} vertices"
        notes = "".join(f"; {note}" for note in self.notes)
        return f"<maxweight.Graph: {size}, {self.edge_count} edges{notes}>"

    def __getstate__(self) -> dict[str, Any]:
        return {"version": 1, "instance": self._instance._asdict()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._hold(Instance(**stored_form(state)["instance"]))

    @classmethod
    def _of(cls, instance: Instance) -> "Graph":
        graph = cls.__new__(cls)
        graph._hold(instance)
        return graph

    def _hold(self, instance: Instance) -> None:
        """Takes an instance whose arrays no one else has."""
        check_size(instance.rows + (instance.columns or 0), instance.weights.size)
        for array in (instance.weights, instance.ends):
            if array is not None:
                array.flags.writeable = False
        self._instance = instance

    def _side_labels(self, side: int) -> Sequence[Any]:
        if self.sides is None:
            raise AttributeError("only a bipartite graph has rows and columns")
        return self._labels(side)

    def _labels(self, side: int) -> Sequence[Any]:
        if self._instance.labels is not None:
            return self._instance.labels[side]
        return range(self.sides[side] if self.sides else self.vertex_count)


def _check_symmetry(entries: Instance, mirrored: Instance) -> None:
    ends, mirrored_ends = entries.all_ends(), mirrored.all_ends()
    weights, mirrored_weights = entries.weights, mirrored.weights
    both_nan = (weights != weights) & (mirrored_weights != mirrored_weights)  # noqa: PLR0124
    differs = (ends != mirrored_ends).any(axis=1) | ((weights != mirrored_weights) & ~both_nan)
    if differs.any():
        first = int(differs.argmax())
        row, column = min(ends[first].tolist(), mirrored_ends[first].tolist())
        raise ValueError(
            f"an adjacency array must be symmetric, but [{row}, {column}] differs from "
            f"[{column}, {row}]"
        )
