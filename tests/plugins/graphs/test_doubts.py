"""Tables that mean something else than they seem to, and odd ones that mean what they say."""

import csv
import gzip
import io
import json
import re
import resource
import runpy
import tarfile
import zipfile

import openpyxl
import pytest

import ilskit
from ilskit_plugins.graphs import GraphProblem, load_graph
from support import DATA, needs_data, run_process
from writers import content, offered

EDGES = [("ann", "bob", 5), ("ann", "cy", 2), ("bob", "cy", -3), ("bob", "di", 4), ("cy", "di", 1)]
EDGES += [("di", "ed", 7)]
NUMBERS = {"ann": 1, "bob": 2, "cy": 3, "di": 4, "ed": 5}


def rows(pattern, head="", edges=EDGES):
    """A row for each edge. u and v are names, i and j numbers, and n counts the rows."""
    lines = [
        pattern.format(u=u, v=v, w=w, i=NUMBERS[u], j=NUMBERS[v], n=n, m=3 * n + 2)
        for n, (u, v, w) in enumerate(edges)
    ]
    return head + "\n".join(lines) + "\n"


@pytest.fixture
def read(tmp_path):
    def load(text, name="g.txt", **options):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return load_graph(tmp_path / name, **options)

    return load


def weights_of(graph):
    """By the vertices' numbers, whether the file has those or the names."""
    names, edges = content(graph)
    assert len(names) == 5
    return {tuple(sorted(int(NUMBERS.get(x, x)) for x in edge)): w for edge, w in edges.items()}


WEIGHTS = {(NUMBERS[u], NUMBERS[v]): w for u, v, w in EDGES}
GRID = [[WEIGHTS.get((min(i, j), max(i, j)), 0) for j in range(1, 6)] for i in range(1, 6)]


def grid(head, labels="", cell=str, rows=GRID):
    lines = [",".join([*labels[at : at + 1], *map(cell, row)]) for at, row in enumerate(rows)]
    return head + "\n".join(lines) + "\n"


@pytest.mark.parametrize(
    "text",
    [
        rows("{u} activates {v}"),
        rows("{u},met at school,{v}"),
        rows("{u} -> {v}"),
        rows("{i}\tpp\t{j}"),
        rows("a {i} {j}"),
        rows("{n},{u},{v}"),
        rows("{n},{i},{j}"),
        rows("3124{n}\t{i}\t{j}\t3A"),
        rows("| {u} | {v} |", "| from | to |\n|---|---|\n"),
        rows("{u},{v}") + "Source: survey,2020\n",
        rows("{u},{v}", "# source,target\n"),
        rows("{u} | {v}", "lhs | rhs\n----+----\n"),
        rows("{n}.5,{u},{v}", "Study,one,\nPlace,Rome,\nNotes,,\n,,\nTime,Actor,Partner\n"),
        rows('"{u}","{v}"', '#TYPE Object\n"From","To"\n'),
        rows('{u},{v},"met; in,\n# {n}|x"', "who,whom,how\n"),
        rows("{u},{v}", 'Q1,Q2\nYour name,Name a friend\n"{""Id"":1}","{""Id"":2}"\n'),
        rows("10{n},{u},{v}", "Reply,Who are you?,Who helps you?\n,Text,Text\n"),
        rows("{u};{v}", "Report:;Friends\nPrinted:;today\n;\nFrom;To\n"),
        rows("{i}      {j}", "FromId ToId\n------ ----\n") + "\n(6 rows affected)\n\nTime: 2 s\n",
        "From,To\nann,bob\n,cy\nbob,cy\n,di\ncy,di\ndi,ed\n",
        "id,friend1,friend2,friend3\n1,2,3,\n2,1,3,4\n3,1,2,4\n4,2,3,5\n5,4,,\n",
        rows("{i} {j}", "c PACE\np cep 5 6\n"),
        grid(",ann,bob,cy,di,ed\n", list(NUMBERS), lambda x: "x" if x else ""),
        *(
            grid(*names, cell=lambda x, word=word: str(x or word))
            for word in ("Inf", "+Inf", "Infinity", "+infinity", "∞")
            for names in ([""], [",ann,bob,cy,di,ed\n", list(NUMBERS)])
        ),
        rows("e{n},{u},{v}"),
        rows("| {u} | {v} |"),
        rows("friend,{u},{v}", "type,a,b\n"),
        rows("{u},{v},x{n},y{n}", "winner,loser,start,end\n"),
        rows("{i},{j}") + "1,-\n5,-\n",
        rows("{i} {j}", "6 5\n"),
        "ann -> bob, cy\nbob -> cy, di\ncy -> di\ndi -> ed\n",
        "ann bob cy\nbob cy di\ncy di\ndi ed\n",
        rows("2020-01-0{i},{u},{v}"),
        rows("{u},{v}", "von,nach\n"),
        rows("{u},{v}", "Actor,Partner\n"),
        rows("{u},{v}", "X2,X1\n"),
        rows("199{i},200{j},{u},{v}", "from,to,member1,member2\n"),
        rows("{u},x{n},{v}", "who,paper,whom\n"),
        rows('"{m}" "{i}" "{j}"', '"from" "to"\n'),
        rows("{i},{j}") + "1,NA\n5,NaN\n",
        rows("{i}.0\t{j}"),
        rows("{u} {v} 0,{i}"),
        rows("{i} {j}", "5\n6\n"),
        "ann: bob, cy\nbob: cy, di\ncy: [di]\ndi: ed\ned:\n",
        'ann,"bob;cy"\nbob,"cy;di"\ncy,di\ndi,ed\ned,di\n',
        "Name,Choice 1,Choice 2\nann,bob,cy\nbob,cy,di\ncy,di,NA\ndi,ed,\n",
        "1 2 3\n2 1 3 4\n3 1 2 4\n4 2 3 5\n5 4\n",
        grid(",ann,bob,cy,di,ed\n", list(NUMBERS), lambda x: "TRUE" if x else "FALSE"),
        grid("", list(NUMBERS)),
        grid('"",X1,X2,X3,X4,X5\n', "12345"),
        "dl n=5 format=lh diagonal absent\ndata:\n1\n1 1\n0 1 1\n0 0 0 1\n",
        "DL N=5 format = nodelist1\nlabels embedded\ndata:\nann bob cy\nBOB cy di\ncy di\ndi ed\n",
        json.dumps(
            {
                "nodes": [{"name": x} for x in NUMBERS],
                "links": [{"source": i - 1, "target": j - 1} for i, j in WEIGHTS],
            }
        ),
        json.dumps(
            {
                "nodes": [{"id": i} for i in range(1, 6)],
                "edges": [{"from": i, "to": j} for i, j in WEIGHTS],
            }
        ),
    ],
)
def test_the_only_sensible_reading_is_taken(read, text):
    assert set(weights_of(read(text))) == set(WEIGHTS)


@pytest.mark.parametrize(
    "text",
    [
        rows("{u},{v},{n},{w}", "from,to,year,Edge Weight\n"),
        rows("{u},{v},{n},{w}", "from,to,count,weight\n"),
        rows("{u},{v},{w}", "from,to,pValue\n"),
        rows("{u},{v},{w}", "from,to\n"),
        rows("{u} {w} {v}"),
        rows("{u},{v},{w}") + "Total,,16\n",
        rows("{u},{v},{w}", "from,to,cost\n,,[EUR]\n") + ",,16\n",
        rows("{u},{v},{w}").replace("-", "\N{MINUS SIGN}"),
        rows("{i},{w},{j}", ":START_ID(Person),weight:int,:END_ID(Person)\n"),
        rows("{i} {j} 170000000{n} {w}"),
        rows("{i} {j} {w}", "Who knows whom here\n"),
        rows("{i} {j} {w}", "5 nodes, 6 arcs\n"),
        rows("home,{i},{j},{w}", "type,home,away,count\n"),
        rows(",{u},{v},{w}", ",from,to,weight\n") + ",Total,,16\n",
        rows("t{n};{u};{v};{w}", "ref;from;to;cost\n") + ";;Summe;16,00 €\n",
        rows("  {m}. | {i}  {j}  {w} |", "     +-----+\n     | ego  alter  weight |\n"),
        rows("{u}\t{v}\t{n}\t{w}", "#node1\tnode2\trank\tscore\n#----\n"),
        rows(" {u} | {v} | {w}", " a | b | weight\n---+---+---\n") + "(6 rows)\n",
        rows("│ {u} ┆ {v} ┆ {w} │", "┌──┬──┐\n│ a ┆ b ┆ score │\n│ str ┆ str ┆ i64 │\n╞══╪══╡\n"),
        grid("Table 2,,\n,ann,bob,cy,di,ed\n", list(NUMBERS)) + ",,\nSource: own survey,,\n",
        grid(",ann,bob,cy,di,ed,Remarks\n", list(NUMBERS), rows=[[*row, "ok"] for row in GRID]),
        rows("{u};{v};{{'colour': 'red, dark', 'score': np.int64({w})}}"),
        rows("{u} {v} {w}", "dl n=5 format=el1 labels embedded data:\n"),
        rows(
            "edge [ source {i} target {j} Score {w} ]",
            "graph [\n" + "".join(f"node [ id {i} ]\n" for i in range(1, 6)),
        )
        + "]",
        grid("").replace("5,0,-3", "5.0000000001,0,-3"),
        grid(
            ",ann,bob,cy,di,ed,All\n",
            [*NUMBERS, "All"],
            rows=[[*row, sum(row)] for row in [*GRID, list(map(sum, GRID))]],
        ),
    ],
)
def test_weights_are_found_by_one_rule(read, text):
    graph = read(text, weighted=True)
    assert weights_of(graph) == pytest.approx(WEIGHTS)
    assert not any("not symmetric" in note for note in graph.notes)


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("from,to\na;b,c\na;b,d\na;b,e\na;b,f\n", 4),
        ("hub a\nhub b\nhub c\nhub d\nhub e\n", 5),
        ("a,hub,1\nb,hub,2\nc,hub,3\nd,hub,1\n", 4),
        ("1 0 2\n2 0 3\n3 0 1\n4 0 2\n", 4),
        ("0 1 5\n1 2 3\n2 3 1\n3 4 2\n4 5 1\n", 5),
        ("0 1\n2 3\n4 5\n6 7\n", 4),
        ("hub,a,1,1\nhub,b,2,2\nhub,a,3,3\nhub,b,4,3\n", 2),
        ("ann,bob\ncy,di\ned,flo\ngus,hal\nida,jo\nkai,lu\nmo,ned\nol,pia\n", 8),
        ("ann,tea\nbob,tea\nann,milk\ncy,milk\ndi,tea\n", 5),
        ("user,item,score\n1,7,2\n2,7,1\n3,8,2\n", 3),
        ("NA,Null\nNA,Ann\nNull,Ann\nAnn,Nan\n", 4),
        ("source,target\nNA,None\nNull,None\nNone,Nil\nNil,N/A\n", 4),
        ("hot,cold\nup,down\nstart,end\nday,night\n", 4),
        ("ann,bob\ncy,\ndi,ed\n", 2),
        ("Ray Young|The Dee Club\nRay Young|The Bob Club\nBob Ott|The Ray Club\n", 3),
        ("11,12,club\n13,14,work\n15,16,work\n17,18,work\n19,20,work\n", 5),
        ("id,friend\n1,2\n3,4\n", 2),
        ("BP,Eni\nEni,NA\nBP,NA\nNA,Total\n", 4),
        ("from,to,km,min\nann,bob,?,?\ncy,di,1,2\ndi,ann,3,4\n", 3),
        ("-1,-2,3\n-1,-3,5\n-1,-4,2\n", 3),
        ("V1,V2,V3\n1,2,3\n1,3,2\n2,3,1\n3,4,2\n2,4,3\n", 5),
        ("My graph\nann,bob\nbob,cy\ncy,di\ndi,ed\n", 4),
        ("99999,1e+05\n100000,100001\n100001,99999\n", 3),
        ("US,NA\nZA,NA\nUS,ZA\n", 3),
        ("ann,bob\nann,cy\nann,NA\nbob,NA\nbob,Total\nNA,Total\n", 6),
        ("p(1),p(2)\np(2),p(3)\n", 2),
        ("0.5 1.5\n1.5 2.5\n2.5 0.5\n", 3),
        ("sp|P1|A sp|P2|B\nsp|P2|B sp|P3|C\nsp|P3|C sp|P1|A\n", 3),
        ("e f\nf g\ng e\ne h\n", 4),
    ],
)
def test_odd_graphs_are_read_as_they_stand(read, text, edges):
    assert read(text).edges == edges


@pytest.mark.parametrize(
    ("text", "pairs", "note"),
    [
        ("ann,NA\nann,cy\nbob,NA\nbob,cy\n", "ann-NA ann-cy bob-NA bob-cy", "NA was read as a"),
        ("Null,NA\nann,NA\n", "Null-NA ann-NA", "NA was read as a"),
        ("1,8,1,2\n2,10,2,3\n4,11,2,5\n", "1-8 2-10 4-11", "--columns 3,4"),
        ("My graph\n1 2 2\n2 3 3\n3 4 4\n4 5 2\n5 6 3\n", "1-2 2-3 3-4 4-5 5-6", "My, graph"),
    ],
)
def test_a_tie_keeps_the_reading_of_the_releases_with_a_note(read, text, pairs, note):
    graph = read(text)
    assert set(content(graph)[1]) == {frozenset(pair.split("-")) for pair in pairs.split()}
    assert note in " ".join(graph.notes)


def test_a_comma_inside_names_is_not_the_delimiter(read):
    graph = read("Lee, Ann|chess|5\nLee, Ann|choir|2\nRay, Bob|chess|1\n", weighted=True)
    assert content(graph)[1][frozenset(("Lee, Ann", "choir"))] == 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (rows("2020-01-0{i},{w}"), "holds dates"),
        (rows("{u},0.{j}"), "holds fractions"),
        (rows("{u},{w}", "Row Labels,Sum of Weight\n"), "holds amounts"),
        ("ann,F\nbob,M\ncy,M\ndi,F\n", "only yes and no"),
        ("Id,Label\n1,ann\n2,bob\n", "table of vertices"),
        ("1 1 0 0\n1 0 1 0\n0 1 1 0\n0 0 1 1\n0 1 0 1\n", "incidence"),
        (",e1,e2,e3,e4\nann,1,0,1,0\nbob,0,1,1,0\ncy,1,1,0,1\n", "two-mode"),
        ("a,,b,c,d\n0,a,2,2,0\n2,b,0,0,0\n2,c,0,0,1\n0,d,0,1,0\n", "another column"),
        ("0,0,1,1,2,3\n1,2,2,3,3,4\n", "each column were an edge"),
        ("name,ann,bob,cy\n", "like a header"),
        (rows("e {i} {j}", "v 1\nv 2\nv 3\n"), "no graph in a format"),
        (rows("{i},{j}", "1,ann\n2,bob\nsource,target\n"), "among the edges"),
        (rows("({i},{j})"), "brackets"),
        (rows("{u}->{v},{n}"), "arrow"),
        (rows("{i} {j};"), "ends in ';'"),
        (rows("{u},{v}") + "ann,NULL\n", "NULL is among"),
        (rows("{u},{v}") + "ann,NA\nbob,NA\n", "NA is among"),
        ("ann,NA\nann,bob\nann,bob\ncy,NA\ncy,bob\n", "NA is among"),
        (rows('"{u}","{v}"') + 'NA,"bob"\n', "NA is among"),
        ("ann,bob,1\nann,cy,2\nann Total,,3\nbob,cy,4\n", "subtotal"),
        ("1,2\n2.0,3\n3,1.0\n", "both '[12]' and"),
        ("1.23457E+11,5\n5,6\n", "rounded"),
        (rows("{u},{v}", "source,target\n") * 2, "header is repeated"),
        (rows("{u},{v},{w}", "gene1,gene2,weight\n") * 2, "header is repeated"),
        ("ann,bob,cy\nbob,cy,di\nann,di,ed\n", "all hold vertices"),
        ("who,pick_a,pick_b,pick_c\n1,2,3,9\n2,1,9,9\n3,1,4,2\n4,3,9,9\n", "all hold vertices"),
        ('at,who,with\n9:00,ann,"bob, cy"\n9:05,bob,"ann, cy"\n9:10,cy,ann\n', "survey"),
        ("paper,authors\np1,ann; bob; cy\np2,cy; di\n", "survey"),
        (rows("{i} {j}", "5 9\n"), "cut short"),
    ],
)
def test_where_no_flag_helps_the_refusal_says_what_the_table_is(read, text, cause):
    with pytest.raises(ilskit.InputError, match=cause) as caught:
        read(text)
    assert " --" not in str(caught.value)
    assert read(text, columns="1,2", header="no").edges > 0


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 2 3\n2 3 4\n3 4\n4 5\n", "each one.s neighbours"),
        (rows("{u},{v}", "Wer,Wen\n"), "header or an edge"),
        (rows("e{n};{u};{v}", "ref;caller;called\n"), "header or an edge"),
        (rows("{u}:{v}"), "needs two vertices"),
        (rows("{u},{v}", "#old,row\n"), "comment or an edge"),
        (rows("{i} {j}", "6 6\n"), "may give the sizes"),
        (rows("{u},{v},1") + "ann,di,0\nann,ed,0\nbob,ed,0\ncy,ed,0\n", "every pair"),
        (
            "dl n=5 nm=2 format=nl1\nlevel labels:\nlike hate\ndata:\n1 2 3\n2 3 4\n4 3 5\n!\n1 5",
            "like, hate",
        ),
    ],
)
def test_the_first_flags_that_a_refusal_shows_give_the_graph(read, text, cause):
    with pytest.raises(ilskit.InputError, match=f"{cause}.*ilskit inspect") as caught:
        read(text)
    readings = offered(caught.value)
    assert set(weights_of(read(text, **readings[0]))) == set(WEIGHTS)
    for flags in readings:
        graph = read(text, **flags)
        assert f"({graph.n} vertices, {graph.edges} edges, the first" in str(caught.value)


def test_a_flag_that_would_hide_a_fault_is_not_advised(read):
    with pytest.raises(ilskit.InputError, match="plain number") as caught:
        read(rows("{u},{v},{w} km", "Wer,Wen,weight\n"), weighted=True)
    assert not offered(caught.value)


def test_a_table_in_memory_gets_advice_too():
    table = [{"when": f"day {v}", "who": u, "what": f"{v}'s club"} for u, v, _ in EDGES]
    with pytest.raises(ilskit.InputError, match="two ends") as caught:
        load_graph(iter(table))
    assert {"columns": "2,3"} in offered(caught.value)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("/* made */ strict digraph {\n a -> b\n}\n", "Graphviz DOT"),
        ("DzC\n", "graph6"),
        ("nodedef>name VARCHAR\na\nedgedef>node1,node2\na,a\n", "GDF"),
        ("1 ann\n2 bob\n#\n1 2 likes\n", "TGF"),
        ("*Node data\nID x\n1 2\n", "VNA"),
        ("c toy\np qubo 0 2 2 1\n0 0 -1\n1 1 -2\n0 1 3\n", "QUBO"),
        ("<table>\n<tr><td>a</td> <td>b</td></tr>\n</table>\n", "HTML"),
        ('<?xml version="1.0"?>\n<graph xmlns="http://www.cs.rpi.edu/XGMML"/>', "XGMML"),
        ("edges:\n  - [a, b]\n", "YAML"),
        ('{"name": "package", "version": 1}', "neither node-link"),
        ('{"nodes": [{"id": 1}], "links": [', "JSON is cut short"),
        (b"\x80\x04\x95abc", "pickle"),
        ("ann\nbob\ncy\n", "no graph in a format"),
    ],
)
def test_other_formats_are_refused_by_name(read, text, name):
    with pytest.raises(ilskit.InputError, match=name) as caught:
        read(text)
    assert "may be cut" not in str(caught.value)


@pytest.mark.parametrize(
    ("cells", "delimiter", "values"),
    [
        (('"1,250"', "980"), ",", [1250, 980]),
        (('"0,375"', '"1,250"'), ",", [0.375, 1.25]),
        (("1,250", "980"), ";", [1.25, 980]),
        (("1.250", "9,5"), ";", [1250, 9.5]),
        (("1,250", "9.5"), "\t", [1250, 9.5]),
        (("1,250,000", "7"), "\t", [1_250_000, 7]),
    ],
)
def test_marks_between_thousands(read, cells, delimiter, values):
    lines = [("from", "to", "weight"), ("a", "b", cells[0]), ("b", "c", cells[1])]
    graph = read("".join(delimiter.join(line) + "\n" for line in lines), weighted=True)
    assert list(content(graph)[1].values()) == values
    assert any("was read as" in note for note in graph.notes) == (values[0] > 1)


def test_names_with_spaces_in_aligned_columns(read):
    for ruler in ("-------- --------", "-" * 17):
        text = f"Person    Friend\n{ruler}\nAnn Lee   Bob Ray\nBob Ray   Cy\n"
        assert read(text).names == ["Ann Lee", "Bob Ray", "Cy"]
    with pytest.raises(ilskit.InputError, match="rows left out"):
        read("| a | b |\n|---|---|\n| 1 | 2 |\n| … | … |\n| 8 | 9 |\n")


def test_a_long_sorted_table_is_judged_by_rows_from_all_over(read):
    edges = [(u, v) for u in range(1, 4) for v in range(u + 1, 1500)]
    text = "".join(f"{1_700_000_000 + n} {u} {v}\n" for n, (u, v) in enumerate(edges))
    graph = read(text + f"({len(edges)} rows)\n")
    assert set(content(graph)[1]) == {frozenset(map(str, edge)) for edge in edges}


def test_min_weight(read):
    for text in (rows("{u},{v},{w}"), grid(""), rows("e {i} {j} {w}", "p edge 5 6\n")):
        assert set(weights_of(read(text, min_weight=2))) == {
            e for e, w in WEIGHTS.items() if w >= 2
        }
    assert weights_of(read(grid(""), min_weight="4.5", weighted=True)) == {(1, 2): 5, (4, 5): 7}
    with pytest.raises(ilskit.InputError, match="none were found; the column km"):
        read(rows("{u},{v},{w}", "from,to,km\n"), min_weight=2)
    with pytest.raises(ilskit.InputError, match="must be a number"):
        read(grid(""), min_weight="nan")


def test_nothing_is_ignored_in_silence(read):
    def notes(text, **options):
        return " ".join(read(text, **options).notes)

    dimacs = rows("e {i} {j}", "p edge 5 6\n")
    assert "no weights found" in notes(dimacs, weighted=True)
    assert "--header has no effect" in notes(dimacs, header="yes")
    assert "the column km was passed over" in notes(
        rows("{u},{v},{w}", "from,to,km\n"), weighted=True
    )
    assert "not from the column km" in notes(
        rows("{u},{v},{w},{n}", "from,to,value,km\n"), weighted=True
    )
    assert "weigh 0 were kept: 1" in notes(rows("{u},{v},{n}"))
    links = rows("{u} {v} {{'km': {w}}}")
    assert "km was passed over" in notes(links, weighted=True)
    assert weights_of(read(links, weighted=True, columns="1,2,km")) == WEIGHTS
    with pytest.raises(ilskit.InputError, match="which of a_score, b_score"):
        read(rows("{u},{v},{w},{n}", "from,to,a_score,b_score\n"), weighted=True)


@pytest.mark.parametrize("own", [ilskit.param(3, "Mine"), 3, lambda self: 3])
def test_a_problems_own_min_weight_keeps_its_meaning(own):
    members = {"min_weight": own, "start": None, "evaluate": None}
    problem = type("Mine", (GraphProblem,), members)()
    assert problem.load(EDGES).edges == 6
    assert (problem.min_weight() if callable(own) else problem.min_weight) == 3


def zipped(members, method=zipfile.ZIP_DEFLATED):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return out.getvalue()


def workbook(sheets, merged=()):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for title, lines in sheets.items():
        sheet = book.create_sheet(title)
        for line in lines:
            sheet.append(line)
    for cells in merged:
        sheet.merge_cells(cells)
    book.save(out)
    return out.getvalue()


def test_archives_and_workbooks(read):
    text, people = rows("{i} {j}"), [("Id", "Label"), *((i, x) for x, i in NUMBERS.items())]
    konect = io.BytesIO()
    with tarfile.open(fileobj=konect, mode="w:bz2") as archive:
        for name, data in {"x/README.x": "a b", "x/meta.x": "a b", "x/out.x": text}.items():
            archive.addfile(info(name, data), io.BytesIO(data.encode()))
    book = workbook({"People": people, "Sheet2": [("from", "to"), *WEIGHTS]})
    repository = zipped(
        {"x.edges": gzip.compress(text.encode()), "x.node_labels": "1 2", "readme.html": "<html>"}
    )
    for data in (konect.getvalue(), repository, book, zipped({"book.xlsx": book})):
        assert set(weights_of(read(data))) == set(WEIGHTS)
    for data, message in (
        (zipped({"a.csv": text, "b.csv": text}), r"several files .*a.csv, b.csv"),
        (zipped({"a.zip": repository}), "inside an archive"),
        (repository[:-30], "damaged or incomplete"),
        (workbook({"May": EDGES, "June": EDGES}), "May, June could each"),
        (workbook({"Edges": [("a", "=B2"), ("a", "b")]}), "no saved results"),
    ):
        with pytest.raises(ilskit.InputError, match=message):
            read(data)


def test_a_merged_cell_has_its_value_in_each_of_its_rows(read):
    lines = [("Friends",), ("to", "from", "weight"), *((v, u, w) for u, v, w in EDGES)]
    book = workbook({"Sheet2": lines}, ["A1:C1", "B3:B4", "A4:A5", "B5:B6"])
    assert weights_of(read(book, weighted=True)) == WEIGHTS


def info(name, data):
    member = tarfile.TarInfo(name)
    member.size = len(data)
    return member


@pytest.mark.parametrize(
    ("name", "unit", "max_bytes", "variable"),
    [
        ("g.txt", b"1 2\n", 2**29, "ILSKIT_MAX_BYTES"),
        ("g.txt", b"1111", 2**31, "ILSKIT_MAX_LINE"),
        ("xl/workbook.xml", b"    ", 2**31, "ILSKIT_MAX_BYTES"),
    ],
)
def test_limits_hold_in_archives_under_a_memory_cap(
    tmp_path, monkeypatch, name, unit, max_bytes, variable
):
    # A scaled-down limit keeps the test quick; the cap is still far below what the member holds.
    with (
        zipfile.ZipFile(tmp_path / "bomb", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open(name, "w") as out,
    ):
        for _ in range(520):
            out.write(unit * 2**18)
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    monkeypatch.setenv("ILSKIT_MAX_BYTES", str(max_bytes))
    done = run_process(
        *("inspect", "kplex", tmp_path / "bomb"),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (450 << 20, 450 << 20)),
    )
    assert (done.returncode, variable in done.stderr) == (2, True)


def test_inspect(cli, tmp_path):
    (path := tmp_path / "g.csv").write_text(rows("{n},{u},{v},{w},x", "id,from,to,Score,kind\n"))
    facts = cli("inspect", "maxcut", path, "--json").json()
    assert facts["columns"] == {"source": "from", "target": "to", "weight": "Score"}
    assert (facts["format"], facts["vertices"], facts["edges"]) == ("edges", 5, 6)
    assert facts["first_edges"] == [list(edge) for edge in EDGES[:5]]
    assert facts["best_connected"][:3] == [["bob", 3], ["cy", 3], ["di", 3]]
    shown = cli("inspect", "kplex", path).out
    assert "first edges     'ann'  'bob'\n" in shown
    assert "ilskit inspect" not in shown
    assert "ilskit inspect" in cli("solve", "kplex", path).err


@needs_data
@pytest.mark.parametrize("kind", ["misread", "exports"])
def test_inputs_that_were_misread(kind):
    folder, read, either = DATA.parent / "inputs" / kind, 0, 0
    for row in csv.DictReader((folder / "expected.csv").read_text().splitlines()):
        path = folder / row["file"]
        source = runpy.run_path(str(path))["instance"] if path.suffix == ".py" else path
        either += row["expect"] == "either"
        try:
            result = ilskit.solve(row["problem"], source, moves=3000, seed=1)
        except ilskit.InputError:
            assert row["expect"] != "solve", row["file"]
            continue
        read += row["expect"] == "either"
        facts = result.instance
        counts = str(facts.get("vertices") or facts["size"]), str(facts.get("edges", ""))
        assert counts == (row["vertices"], row["edges"]), row["file"]
        assert result.objective == pytest.approx(float(row["optimum"])), row["file"]
    assert 2 * read >= either > 0
    assert kind == "exports" or "ash" in load_graph(folder / "graphml-yed.graphml").names


def with_formulas(result, *, by_excel=False):
    """A workbook whose weights are formulas, each saved with what `result` makes of its weight."""
    lines = [("from", "to", "weight"), *((*pair, f"={w}") for pair, w in WEIGHTS.items())]
    with zipfile.ZipFile(io.BytesIO(workbook({"Sheet2": lines}))) as book:
        parts = {name: book.read(name).decode() for name in book.namelist()}
    sheet = "xl/worksheets/sheet2.xml"
    saved = lambda match: f"<f>{match[1]}</f><v>{result(int(match[1]))}</v>"  # noqa: E731
    parts[sheet] = re.sub(r"<f>(.*?)</f><v ?(/>|></v>)", saved, parts[sheet])
    return zipped(parts | ({"xl/calcChain.xml": "<calcChain/>"} if by_excel else {}))


@pytest.mark.parametrize("result", [lambda w: "", lambda w: 0, lambda w: w if w > 1 else ""])
def test_formulas_that_were_never_computed_are_refused_where_they_matter(read, result):
    with pytest.raises(ilskit.InputError, match="formulas of the sheet 'Sheet2' were never"):
        read(with_formulas(result), weighted=True)
    assert set(weights_of(read(with_formulas(result)))) == set(WEIGHTS)


def test_formulas_as_vertices_and_computed_formulas(read):
    with pytest.raises(ilskit.InputError, match="never computed"):
        read(workbook({"Sheet2": [("from", "to"), (1, 2), (2, "=A3+1"), (1, 3)]}))
    assert weights_of(read(with_formulas(int), weighted=True)) == WEIGHTS
    zeros = read(with_formulas(lambda w: 0, by_excel=True), weighted=True)
    assert weights_of(zeros) == dict.fromkeys(WEIGHTS, 0)


def adjacency(head, neighbour, between, *, both_ways, name=str, scale=1):
    arcs = EDGES + [(v, u, w) for u, v, w in EDGES if both_ways]
    listed = {
        u: [neighbour.format(name(v), w * scale) for start, v, w in arcs if start == u]
        for u in NUMBERS
    }
    return "".join(head.format(name(u)) + between.join(x) + "\n" for u, x in listed.items())


@pytest.mark.parametrize(
    "form",
    [
        ("{};", "{};{}", ";"),
        ("{} ", "{} {}", " "),
        ("{}\t", "{},{}", "\t"),
        ("{}: ", "{}:{}", ", "),
        ("{} -> ", "{} ({})", ", "),
    ],
)
@pytest.mark.parametrize(
    ("name", "scale", "both_ways"),
    [(str, 1, False), (NUMBERS.get, 0.25, False), (NUMBERS.get, 1, True)],
)
@pytest.mark.parametrize("format", ["auto", "adjlist"])
def test_an_adjacency_list_with_weights(read, form, name, scale, both_ways, format):
    text = adjacency(*form, both_ways=both_ways, name=name, scale=scale)
    graph = read(text, weighted=True, format=format)
    assert graph.n == len(NUMBERS)
    assert weights_of(graph) == {pair: w * scale for pair, w in WEIGHTS.items()}


def test_a_damaged_weight_in_an_adjacency_list_is_named(read):
    text = adjacency("{};", "{};{}", ";", both_ways=True)
    with pytest.raises(ilskit.InputError, match="row of 'ann', a weight is missing"):
        read(text.replace("5", "n/a", 1))


def test_numbers_that_may_be_weights_do_not_become_vertices_in_silence(read):
    whole_numbers = "1 2 9 3 8\n2 3 7\n3 4 9 5 9\n4 5 8\n5 6 7\n6 1 9\n"
    for text in (whole_numbers, "ann bob 0.5 cy\nbob cy 0.25\n"):
        assert "may be weights" in " ".join(read(text, format="adjlist").notes)


def test_header_no_settles_a_header_that_is_repeated(read):
    graph = read(rows("{u},{v}", "source,target\n") * 2, header="no")
    assert (graph.n, graph.edges) == (len(NUMBERS) + 2, len(EDGES) + 1)
    assert "(source, target), and was read as an edge" in " ".join(graph.notes)
