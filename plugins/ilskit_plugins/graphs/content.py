"""What a graph means, as experiments record it. Stores hold these digests, so they never change."""

import hashlib
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

lazy from ilskit_plugins.graphs.graph import Graph

Words = NDArray[np.uint64]


def content(graph: Graph, numbered: bool) -> Iterator[object]:
    """The names, edges and weights.

    Unless `numbered`, the order of the vertices makes no difference, and 7 is the same as "7".
    """
    if numbered:
        yield list(graph.names)
        yield _digest(graph, np.arange(1, graph.n + 1, dtype=np.uint64))
    else:
        yield _digest(graph, _hashed(map(str, graph.names)))


def _digest(graph: Graph, labels: Words) -> str:
    """Each vertex adds up its edges, modulo 2^64, so that their order makes no difference."""
    labels = _mixed(labels)
    edges = labels[graph.neighbours]
    if graph.weights is not None:
        weights = graph.weights + 0.0  # Adding zero gives -0.0 the bits of 0.0.
        edges = _mixed(edges ^ weights.view(np.uint64))
    sums = np.zeros_like(labels)
    with_edges = np.flatnonzero(np.diff(graph.offsets))
    if len(with_edges):
        sums[with_edges] = np.add.reduceat(edges, graph.offsets[with_edges])
    return hashlib.sha256(np.sort(_mixed(labels) ^ sums).astype("<u8").tobytes()).hexdigest()


def _hashed(texts: Iterator[str]) -> Words:
    encoded = (text.encode(errors="surrogatepass") for text in texts)
    digests = (hashlib.blake2b(data, digest_size=8).digest() for data in encoded)
    return np.frombuffer(b"".join(digests), "<u8")


def _mixed(words: Words) -> Words:
    """The finaliser of SplitMix64."""
    words = (words ^ (words >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    words = (words ^ (words >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return words ^ (words >> np.uint64(31))
