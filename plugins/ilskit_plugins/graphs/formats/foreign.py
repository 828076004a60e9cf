"""Formats that ilskit does not read. Each is refused by its name, with the way out."""

import re

from ilskit import InputError

_CONVERT = "convert it to GraphML or an edge list"
_LOAD = "load it in Python, and pass the object to ilskit.solve"
_BY_NETWORKX = "read it with networkx.{}, and pass the graph to ilskit.solve"
_COMMENTS = rb"(?:\s++|//.*+|\#.*+|/\*(?s:.*?)\*/)*+"
_DOT = _COMMENTS + rb'(?i:(strict\s+)?(di)?graph)\s*("[^"\n]*"|\w+)?\s*\{(?!\}|\')'
_LGL = rb"(# \S++\n([^#\s,;|]++( [-+\d.eE]++)?\n)*+){2,}+\Z|# \S++\n[^#\s,;|]++\n"
_MULTILINE = rb"(#.*+\n)*+([^{\n]*[ \t,;|]\d++\n)++.*[ \t,;|]\{.*\}\n"
_PRINTED = rb"\s*(\[\s*\(|\{\s*(\d+|'[^'\n]*')\s*:\s*[\[{(]|\[\s*\[\s*'|array\(\[)"
_CYTOSCAPE = rb'(?i)(?!.*(source|target))(?=.*shared name)"?SUID.*interaction'

_BINARY = {
    rb"\x80[\x02-\x05]": ("a Python pickle", _LOAD),
    rb"\x93NUMPY": ("a NumPy array", _LOAD),
    rb"PAR1": ("a Parquet table", _LOAD),
    rb"ARROW1": ("an Arrow table", _LOAD),
    rb"\x89HDF": ("an HDF5 file", _LOAD),
    rb"MATLAB \d": ("a MATLAB file", _LOAD),
    rb"RD[XAB]\d\n|X\n\0\0\0": ("R data", "write it with write.csv"),
    rb"SQLite format 3": ("an SQLite database", "export the edges as CSV"),
    rb"7z\xbc\xaf|Rar!": ("a 7z or RAR archive", "unpack it first"),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": ("a picture", "export the graph itself, as GraphML or CSV"),
    rb"\xe2\x9b\xbe gt": ("graph-tool's binary format", _CONVERT),
}
_TEXT = {
    _DOT: ("Graphviz DOT", _BY_NETWORKX.format("nx_pydot.read_dot")),
    rb">>(di)?graph6<<|&?[?-~]{2,}+\n?\Z": ("graph6", _BY_NETWORKX.format("read_graph6")),
    rb">>sparse6<<|:[?-~]+\n?\Z": ("sparse6", _BY_NETWORKX.format("read_sparse6")),
    rb"(?i)\s*nodedef>": ("GUESS's GDF", f"{_CONVERT}, as Gephi can"),
    rb"(?i)\s*\*(node|tie) (data|properties)": ("Netdraw's VNA", f"{_CONVERT}, as Gephi can"),
    rb"(\s*+#.*+)*+\s*LEDA\.GRAPH": ("LEDA's format", _BY_NETWORKX.format("read_leda")),
    rb"\s*\(tlp\s": ("Tulip's TLP", f"{_CONVERT}, as Gephi can"),
    rb"(c.*+\n)*+p w?cnf ": ("a SAT formula in DIMACS CNF", "write its graph as an edge list"),
    rb"(c.*+\n)*+p qubo ": ("a QUBO for qbsolv", "reduce it to Max-Cut, with one more vertex"),
    rb"\s*\[[\w. ]+\]\n\s*[\w.]+ ?=": ("a file of settings", "give the graph's own file"),
    _LGL: ("igraph's LGL", "write it as NCOL or GraphML"),
    _MULTILINE: ("a multi-line adjacency list", _BY_NETWORKX.format("read_multiline_adjlist")),
    rb"\s*(graph|flowchart) (TD|TB|BT|LR|RL)\b": ("a Mermaid diagram", _CONVERT),
    rb"\s*(@prefix|@base|PREFIX) .*<": ("RDF Turtle", "write the subjects and objects as CSV"),
    rb"\s*(NAME|COMMENT|TYPE)\s*:(?s:.*?)\nDIMENSION\s*:": ("TSPLIB's format", _CONVERT),
    rb"(?i)\s*(create table|insert into|(create|match) \()": ("SQL or Cypher", "export it as CSV"),
    rb"\s*(---\s*\n|%YAML|!!python/|(nodes|edges|links):\s*\n\s*-)": ("YAML", _LOAD),
    _PRINTED: ("printed Python data", _LOAD),
    "(╙|╟)─".encode(): ("a drawing of a graph in text", "write it as GraphML or an edge list"),
    rb"\s*(//.*|/\*.*\*/)\s*[{\[]": ("JSON with a comment", "remove the comment"),
    rb"(?i)\s*(<table[\s>]|\\begin\{tab)": ("a table in HTML or LaTeX", "save it as CSV"),
    rb"\s*```": ("a code block of Markdown", "remove the lines with ```"),
    rb"IGRAPH [0-9a-f]* ?[DU][-N]": ("igraph's printed summary", "write the graph as GraphML"),
    rb'"?_id"?,"?_labels"?,.*_start': ("Neo4j's dump", "export the relationships alone"),
    _CYTOSCAPE: ("Cytoscape's table without the two ends", "export the network as SIF or GraphML"),
}
_XML_ROOTS = {"graph": "XGMML", "gxl": "GXL", "sbml": "SBML", "svg": "an SVG picture", "RDF": "RDF"}


def refuse_binary(data: bytes) -> None:
    _refuse(_BINARY, data[:64])


def refuse_text(head: bytes) -> None:
    _refuse(_TEXT, head)
    if _is_tgf(head):
        raise _refusal("the Trivial Graph Format (TGF)", f"{_CONVERT}, as yEd can")


def _is_tgf(head: bytes) -> bool:
    """A row for each vertex, a line with #, and then the edges between those vertices."""
    vertices, mark, edges = head.partition(b"\n#\n")
    if not mark or vertices.startswith((b"#", b"%")):
        return False
    ids = [row[0] for line in vertices.splitlines() if (row := line.split())]
    ends = {word for line in edges.splitlines()[:100] for word in line.split()[:2]}
    return len(set(ids)) == len(ids) and ends <= set(ids)


def xml_refusal(root: str) -> InputError:
    what = _XML_ROOTS.get(root, f"XML with the root <{root}>")
    return InputError(f"this is {what}, not GraphML or GEXF; {_CONVERT}")


def _refuse(formats: dict[bytes, tuple[str, str]], head: bytes) -> None:
    for pattern, (what, remedy) in formats.items():
        if re.match(pattern, head):
            raise _refusal(what, remedy)


def _refusal(what: str, remedy: str) -> InputError:
    return InputError(f"this is {what}, which ilskit does not read; {remedy}")
