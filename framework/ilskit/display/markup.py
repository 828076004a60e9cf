"""Keeps users' text from being taken for HTML, or for mathematics."""

import html

from ilskit.messages import printable

NO_MATH = "tex2jax_ignore mathjax_ignore"
"""The classes of an element in which MathJax 2 and 3 leave `$...$` and its like alone."""


def escaped(text: object) -> str:
    return html.escape(printable(text))
