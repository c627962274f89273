"""Split a cell into top-level statements, so that one that fails doesn't stop the rest."""

from __future__ import annotations

import ast
import copy
import re

MAX_SYNTAX_ERRORS = 20  # past this many, the cell is prose rather than code
_IS_MAIN = ast.dump(ast.parse("__name__ == '__main__'", mode="eval").body)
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


def separated(body: list[ast.stmt]) -> list[ast.stmt]:
    """Give each import, and each statement under `if __name__ == "__main__":`, its own turn."""
    parts: list[ast.stmt] = []
    for node in body:
        if isinstance(node, ast.If) and ast.dump(node.test) == _IS_MAIN:
            parts += separated(node.body)
        elif isinstance(node, (ast.Import, ast.ImportFrom)):
            for alias in node.names:
                single = copy.copy(node)
                single.names = [alias]
                parts.append(single)
        else:
            parts.append(node)
    return parts


def drop_annotations(node: ast.stmt) -> bool:
    """Take the type hints off a function's signature. False if it had none."""
    if not isinstance(node, ast.FunctionDef):
        return False
    arguments = [argument for argument in ast.walk(node.args) if isinstance(argument, ast.arg)]
    hinted = bool(node.returns) or any(argument.annotation for argument in arguments)
    node.returns = None
    for argument in arguments:
        argument.annotation = None
    return hinted
