"""How the formats that announce themselves start."""

import re

from ilskit_plugins.graphs.formats import dimacs, foreign

ZIP = (b"PK\x03\x04", b"PK\x05\x06")
TAR_MARK_AT = 257

_STARTS = {
    "mtx": rb"(?i)\s*%%? ?MatrixMarket",
    "pajek": rb"(?i)((?![ \t]*\*vertices\s).*+\n){0,200}+[ \t]*\*vertices\s+\d",
    "gml": rb"(\s*+(#|(?i:creator|version)\s).*+)*+\s*graph\s*\[",
    "dl": rb"(?i)\s*dl[\s,]+((n|nr|nc|nm)(\s*=\s*| +)\d|format\s*=|labels\s*(:|embedded))",
    "json": rb'\s*(\{\s*"[^\n]*?"\s*:|\[\s*(\[\s*[-\d"\[]|\{\s*")|\[\s*-?\d+\s*,.*\]\n\[)',
}
_XML = re.compile(
    rb"(?s)\s*+(?=<\?xml|<!--|<!DOCTYPE|<(\w+:)?(graphml|gexf|graph|gxl|svg)[\s>/])"
    rb"(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*+(?:\[.*?\]\s*)?>)*+"  # The prologue.
    rb"(?:<(?:\w+:)?(?P<root>\w+))?"
)


def is_archive(data: bytes) -> bool:
    return data.startswith(ZIP) or data.startswith((b"ustar\0", b"ustar "), TAR_MARK_AT)


def format_of(head: bytes) -> str | None:
    """The format of a text that starts so, if that tells. XML of other kinds is refused."""
    if dimacs.has_header(head):
        return "dimacs"
    if xml := _XML.match(head):
        root = (xml["root"] or b"graphml").decode()
        if root not in ("graphml", "gexf"):
            raise foreign.xml_refusal(root)
        return root
    return next((format for format, start in _STARTS.items() if re.match(start, head)), None)
