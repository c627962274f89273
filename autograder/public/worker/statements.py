"""Split a cell into top-level statements, so that one that fails doesn't stop the rest."""

from __future__ import annotations

import ast
import re

MAX_SYNTAX_ERRORS = 20  # past this many, the cell is prose rather than code
_STARTS_BLOCK = re.compile(r"(?!(?:else|elif|except|finally)\b)[^\s#)\]}]")


def split(python: str, filename: str) -> tuple[list[ast.stmt], list[tuple[SyntaxError, str]]]:
    """The statements that parse, and each syntax error with the block that it spoils."""
    lines = python.split("\n")
    errors: list[tuple[SyntaxError, str]] = []
    while len(errors) < MAX_SYNTAX_ERRORS:
        try:
            return ast.parse("\n".join(lines), filename).body, errors
        except SyntaxError as error:
            at = min(max((error.lineno or 1) - 1, 0), len(lines) - 1)
            if header := re.match(r"expected an indented block .* on line (\d+)", error.msg):
                at = int(header[1]) - 1
            start = next((i for i in range(at, 0, -1) if _STARTS_BLOCK.match(lines[i])), 0)
            after = range(at + 1, len(lines))
            end = next((i for i in after if _STARTS_BLOCK.match(lines[i])), len(lines))
            errors.append((error, "\n".join(lines[start:end])))
            lines[start:end] = [""] * (end - start)
    return [], errors
