"""Proofs on dense graphs, how much time they get, and threads that share them."""

import signal

import igraph
import networkx as nx
import pytest

import ilskit
from ilskit_plugins.kplex.board import Board
from support import DATA, needs_data


@pytest.mark.parametrize("jobs", [1, 3])
def test_dense_cliques_agree_with_igraph(jobs):
    for seed in range(4):
        graph = nx.gnp_random_graph(110, 0.5, seed)
        result = ilskit.solve("kplex", graph, k=1, seed=seed, moves=10**8, jobs=jobs)
        largest = igraph.Graph(list(graph.edges)).clique_number()
        assert (result.objective, result.optimal) == (largest, True)


@needs_data
@pytest.mark.parametrize(
    ("name", "k", "optimum"), [("johnson8-4-4", 2, 14), ("p_hat300-1", 3, 12), ("MANN_a27", 4, 351)]
)
def test_dense_graphs_are_proven_at_the_size_that_kpex_gives(name, k, optimum):
    result = ilskit.solve("kplex", DATA / "dimacs" / f"{name}.clq.b", k=k, seed=1, moves=10**7)
    assert (result.objective, result.optimal) == (optimum, True)


def test_the_parameter_turns_the_proof_on_and_off():
    graph = nx.gnp_random_graph(130, 0.5, 1)
    runs = {
        prove: ilskit.solve("kplex", graph, prove=prove, seed=1, moves=10**6)
        for prove in ("always", "auto", "never")
    }
    assert [run.optimal for run in runs.values()] == [True, True, False]
    assert runs["always"].moves < runs["auto"].moves / 2


def test_threads_divide_the_proof_and_repeat_their_steps():
    """Work is spaced by moves, so a thread's moves stand for its share of the proof."""
    graph = nx.gnp_random_graph(230, 0.45, 1)
    one, four, again = (
        ilskit.solve("kplex", graph, prove="always", seed=1, moves=10**9, jobs=jobs)
        for jobs in (1, 4, 4)
    )
    assert (four.objective, four.optimal) == (one.objective, True)
    assert four.moves < 2 * one.moves
    assert (four.solution, four.moves) == (again.solution, again.moves)


def test_threads_take_up_the_best_solution(monkeypatch):
    bests, exchange = {}, Board.exchange

    def watched(self, state, context, best):
        bests[id(context)] = context.best
        exchange(self, state, context, best)

    monkeypatch.setattr(Board, "exchange", watched)
    result = ilskit.solve("kplex", "keller6", k=4, seed=1, jobs=6, moves=600_000)
    found_early = max(point.objective for point in result.trace if point.moves < 50_000)
    assert len(bests) == 6
    assert min(bests.values()) >= found_early


def test_a_signal_ends_long_work_in_c():
    """Without it, this one iteration would take an hour."""
    style = {"perturbation": {"styles": "99 x " + " + ".join(["squeeze 1000000"] * 50)}}
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(ilskit.Interrupted) as caught:
            ilskit.solve(
                "kplex",
                "keller5",
                algorithm=style,
                time=30,
                progress=lambda _: signal.setitimer(signal.ITIMER_REAL, 0.1),
            )
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
    assert caught.value.result.seconds < 29
