"""Keeping users' text out of a notebook's formulas."""

import re


def without_math(escaped: str) -> str:
    """Escaped text in which MathJax finds nothing to typeset.

    It pairs its delimiters within a text node, and each has a dollar sign or a backslash, so these get
    nodes of their own.
    """
    return re.sub(r"[$\\]", r"<span>\g<0></span>", escaped)
