"""Which global names a cell defines and uses. This finds work; it never judges it."""

from __future__ import annotations

import ast
import contextlib
import functools
import re
import symtable
import textwrap
import warnings
from dataclasses import dataclass

# Parsing happens outside the worker's limits, so a longer cell is only searched as text.
MAX_PARSED = 200_000

_MAGIC = re.compile(r"^([ \t]*)(?:\w+[ \t]*=[ \t]*)?[%!](?![ =]).*$", re.MULTILINE)
_DEFINITION = re.compile(r"^(?:(?:def|class)[ \t]+(\w+)|(\w+)[ \t]*=(?!=))", re.MULTILINE)
_BAD_SOURCE = (SyntaxError, ValueError, RecursionError, MemoryError)


@dataclass(frozen=True)
class Names:
    defines: frozenset[str]
    uses: frozenset[str]
    stubs: frozenset[str] = frozenset()  # functions that it only leaves unwritten
    compiles: bool = False
    rebinds: frozenset[str] = frozenset()  # those it only imports, deletes or sets from themselves


def is_stub(node: ast.AST) -> bool:
    """Is this a function that was left unwritten?"""
    if not isinstance(node, ast.FunctionDef):
        return False
    body = [s for s in node.body if not isinstance(getattr(s, "value", None), ast.Constant)]
    last = body[-1] if body else ast.Pass()
    if any(isinstance(inner, (ast.Return, ast.Yield)) for inner in ast.walk(node)):
        return False
    if isinstance(last, ast.Raise) and last.exc is not None:
        return "NotImplementedError" in ast.dump(last.exc)
    return len(node.body) <= 2 and len(body) <= 1 and isinstance(last, ast.Pass)


@functools.lru_cache(maxsize=512)  # most cells are the lesson's, the same for every student
def names(source: str) -> Names:
    text = textwrap.dedent(source[:MAX_PARSED])
    python = _MAGIC.sub(r"\1pass", text)
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(python)
            compile(tree, "<cell>", "exec", dont_inherit=True)
            table = symtable.symtable(python, "<cell>", "exec")
    except _BAD_SOURCE:
        found = {function or variable for function, variable in _DEFINITION.findall(text)}
        return Names(frozenset(found), frozenset(re.findall(r"\w+", text)))
    defines = {s.get_name() for s in table.get_symbols() if s.is_assigned() or s.is_imported()}
    uses = {word for magic in _MAGIC.finditer(text) for word in re.findall(r"\w+", magic[0])}
    scopes = [table]
    for scope in scopes:
        scopes.extend(scope.get_children())
        uses |= {s.get_name() for s in scope.get_symbols() if s.is_global() and s.is_referenced()}
    functions = [node for node in tree.body if isinstance(node, ast.FunctionDef)]
    written = {node.name for node in functions if not is_stub(node)}
    stubs = {node.name for node in functions} - written
    imported = {s.get_name() for s in table.get_symbols() if s.is_imported()}
    deleted = {n.id for n in ast.walk(tree) if isinstance(n, ast.Name) and type(n.ctx) is ast.Del}
    declared = {child.get_name() for child in table.get_children()}
    rebinds = (defines & (uses | imported | deleted)) - declared
    return Names(frozenset(defines), frozenset(uses), frozenset(stubs), True, frozenset(rebinds))


def meaning(source: str) -> str:
    """Text that is equal for two cells which differ only in comments and layout."""
    if len(source) < MAX_PARSED:
        with contextlib.suppress(*_BAD_SOURCE), warnings.catch_warnings(action="ignore"):
            return ast.dump(ast.parse(source))
    return "\n".join(map(str.rstrip, source.strip().splitlines()))
