"""The names of vertices as exports and drawings show them."""

import re

_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def label(name: object) -> str:
    """A name with the characters that XML cannot hold written as escapes."""
    return _NOT_XML.sub(lambda match: repr(match[0])[1:-1], str(name))
