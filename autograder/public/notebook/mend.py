"""Undo what splitting and pasting do to code. Code that runs as it stands is left alone."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Sequence

from .cell import Cell
from .names import MAX_PARSED, names

MAX_PIECES = 16  # of one split cell; each try at joining them is a parse
# Web pages, PDFs and chat programs put these in code, where they look like a space or nothing.
_INVISIBLE = str.maketrans(
    dict.fromkeys([0xA0, *range(0x2000, 0x200B), 0x202F, 0x3000], " ")
    | dict.fromkeys([0xAD, *range(0x200B, 0x2010), 0x2060, 0xFEFF], "")
)
_INDENTATION = re.compile(r"^[ \t]+", re.MULTILINE)
_FIRST_CODE = re.compile(r"^([ \t]*)([^\s#]\w*)", re.MULTILINE)


def mended(cells: Sequence[Cell], lesson: Sequence[Cell]) -> tuple[list[Cell], list[str]]:
    """The cells with their spaces put right and their pieces joined, and a note on each change."""
    given = {cell.source for cell in lesson}
    waiting = list(reversed(cells))
    done, notes = [], []
    while waiting:
        cell = waiting.pop()
        if cell.is_code and cell.source not in given and len(cell.source) < MAX_PARSED:
            following = waiting[: -2 * MAX_PIECES : -1]
            source, pieces = _joined(cell, following)
            if pieces:
                count = len(pieces) + 1
                notes.append(
                    f"The code of {cell.label} was split over {count} cells, and was joined."
                )
                waiting[-len(following) :] = [c for c in reversed(following) if c not in pieces]
            if (clean := respaced(source)) != source:
                notes.append(f"Tabs or invisible characters in {cell.label} were read as spaces.")
            cell = dataclasses.replace(cell, source=clean)
        done.append(cell)
    return done, notes


def respaced(source: str) -> str:
    """The source with ordinary spaces, if that is all it needs to compile."""
    if (source.isascii() and "\t" not in source) or names(source).compiles:
        return source
    visible = source.translate(_INVISIBLE)
    expanded = _INDENTATION.sub(lambda space: space[0].expandtabs(4), visible)
    return next((text for text in (visible, expanded) if names(text).compiles), source)


def _joined(first: Cell, following: Sequence[Cell]) -> tuple[str, list[Cell]]:
    """The source of `first` with the cells that were split from it, and those cells."""
    pieces = [first]
    for cell in following:
        if not cell.is_code or not cell.source.strip():
            continue  # a remark between two pieces
        if len(pieces) == MAX_PIECES or not _may_continue(pieces, cell):
            break
        pieces.append(cell)
    for count in range(len(pieces), 1, -1):
        if all(_stands_alone(piece, first) for piece in pieces[:count]):
            break
        for mid_line in (False, True):
            source = first.source
            for piece in pieces[1:count]:
                whole_line = _indented(piece) or not (mid_line or _ends_in_indentation(source))
                source += "\n" * whole_line + piece.source
            if names(respaced(source)).compiles:
                return source, pieces[1:count]
        if names(source := "".join(piece.source for piece in pieces[:count])).compiles:
            return source, pieces[1:count]
    return first.source, []


def _may_continue(pieces: Sequence[Cell], cell: Cell) -> bool:
    first, last = pieces[0], pieces[-1]
    if _twins(first, cell) or _indented(cell):
        return True
    if cell.grade_id or "def " not in first.source:
        return False
    return _ends_in_indentation(last.source) or not names(cell.source).compiles


def _stands_alone(piece: Cell, first: Cell) -> bool:
    """The end of a function, such as its last `raise`, may be a valid cell by itself."""
    found = names(respaced(piece.source))
    if not found.compiles or piece is first:
        return found.compiles
    start = _FIRST_CODE.search(piece.source)
    if start is None or start[2] in ("def", "class") or _indented(first):
        return True
    if start[2] == "raise":
        return False
    return not (_indented(piece) and (_twins(first, piece) or "raise " in piece.source))


def _twins(first: Cell, cell: Cell) -> bool:
    return bool(first.grade_id) and cell.grade_id == first.grade_id


def _indented(cell: Cell) -> bool:
    start = _FIRST_CODE.search(cell.source.replace("\xa0", " "))
    return bool(start[1]) if start else cell.source.lstrip("\n").startswith((" ", "\t"))


def _ends_in_indentation(source: str) -> bool:
    """As it does when the cursor stood just before a line's first word."""
    return source.rpartition("\n")[2].isspace()
