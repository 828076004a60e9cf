"""Whatever another library writes is read as the same graph, or refused."""

import random
from collections import Counter

import pytest

import ilskit
from ilskit_plugins.graphs import load_graph
from writers import (
    NAMINGS,
    WRITERS,
    Writer,
    content,
    expected,
    is_refused,
    loses_names,
    offered,
    random_graph,
    with_extra_columns,
)

pytestmark = pytest.mark.filterwarnings("ignore")


def has_two_readings(form, naming, graph):
    """Whether the bytes may be just what another writer makes of another graph."""
    numbers = naming in ("from 0", "from 1", "ids")
    row_numbers = form.startswith(("frame source", "pairs")) and form.endswith("True False")
    return (
        len(graph) < 4  # A small matrix is also an edge list, and the other way round.
        or (graph.size() < 4 and (naming == "awkward" or "across" in form or "frame 0" in form))
        or (numbers and row_numbers)  # They are also a tree with weights.
        or (numbers and form.startswith("frame 0") and form.endswith("False True"))  # 0 1 2
        or (form.endswith("lgl") and len({u for u, _ in graph.edges}) == 1)  # A comment, and edges.
    )


@pytest.mark.parametrize("form", WRITERS)
def test_the_same_graph_or_a_refusal(tmp_path, form):
    writer, outcomes = WRITERS[form], []
    path = tmp_path / f"graph{writer.suffix}"
    for naming in NAMINGS:
        for seed in range(3):
            graph = random_graph(f"{form} {seed}", naming)
            if loses_names(writer, graph) or has_two_readings(form, naming, graph):
                continue
            if form.endswith("lgl") and naming == "awkward":  # igraph refuses to write those.
                continue
            path.unlink(missing_ok=True)  # Overwriting a file makes ext4 wait for the disk.
            writer.write(graph, path)
            try:
                read = load_graph(path, weighted=True)
            except ilskit.InputError as error:
                assert "may be cut" not in str(error)  # noqa: PT017
                readings = [load_graph(path, weighted=True, **x) for x in offered(error)]
                advised = not readings or expected(writer, graph) in map(content, readings)
                assert advised or naming == "awkward", path.read_bytes()
                outcomes.append(False)
            else:
                assert content(read) == expected(writer, graph), path.read_bytes()
                outcomes.append(True)
    if form.startswith("refused"):
        assert outcomes == [False] * max(len(outcomes), 1)
    elif not form.endswith(("across", "True False")):
        assert 3 * sum(outcomes) > 2 * len(outcomes)


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("naming", [naming for naming in NAMINGS if naming != "awkward"])
def test_times_layers_and_ids_may_stand_anywhere(tmp_path, naming, weighted):
    outcomes = Counter()
    for seed in range(60):
        graph, rng = random_graph(seed, naming), random.Random(f"{seed} {naming} {weighted}")
        text, columns, headed = with_extra_columns(graph, rng, weighted)
        (path := tmp_path / f"{seed}.txt").write_text(text)
        truth = expected(Writer(None, weights=weighted), graph)
        try:
            read = load_graph(path, weighted=weighted)
        except ilskit.InputError as error:
            readings = [load_graph(path, weighted=weighted, **x) for x in offered(error)]
            assert not readings or truth in map(content, readings), text
            outcomes["advised" if readings else "refused"] += 1
            continue
        if content(read) != truth:  # Without a header, custom settles a tie, and a note says so.
            assert not headed, text
            notes = " ".join(read.notes)
            too_many = graph.size() < 4 and "or in other ways" in notes
            assert f"--columns {columns}" in notes or too_many, text
        outcomes["right" if content(read) == truth else "noted"] += 1
    assert outcomes["right"] > 0.7 * outcomes.total()
    assert outcomes["refused"] < 0.1 * outcomes.total()


@pytest.mark.parametrize(
    "form",
    [
        *("gexf", "node-link", "cytoscape", "json adjacency", "json dicts", "to_json split"),
        *(
            "sif tabs",
            "adjlist ' '",
            "bare adjlist",
            "edgelist ',' True",
            "adjacency True True nan",
        ),
        *("excel True", "archive zip", "archive w", "r"),
    ],
)
def test_damage_never_crashes(tmp_path, form):
    writer, rng, refused = WRITERS[form], random.Random(form), 0
    writer.write(random_graph(2, "words"), path := tmp_path / f"graph{writer.suffix}")
    whole = path.read_bytes()
    for _ in range(200):
        data = bytearray(whole[: rng.choice([None, None, rng.randrange(len(whole))])])
        for _ in range(rng.randrange(3)):
            at, size = rng.randrange(len(data) + 1), rng.randrange(4)
            data[at : at + rng.choice([size, 1])] = rng.choices(b'09 \t\n",:#[]{}<-.e\xff', k=size)
        refused += is_refused(path, data, weighted=rng.random() < 0.5)
    assert 0 < refused < 200
