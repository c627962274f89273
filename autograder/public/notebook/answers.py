"""Find the student's answer to each answer cell of the master, wherever it was written."""

from __future__ import annotations

import dataclasses
import difflib
import re
from collections.abc import Sequence
from dataclasses import dataclass

from .cell import Cell, squeezed
from .match import unchanged
from .names import names

_FENCED = re.compile(r"^```[^\n]*\n(.*?)^```", re.MULTILINE | re.DOTALL)
SENTENCE_WORDS = 6  # fewer is a heading or a reminder, not an answer
LESSON_LIKENESS = 0.8  # share of words above which a cell is an edited copy of the lesson


@dataclass(frozen=True)
class Found:
    """An answer, the places of the student's cells that it is made of, and what was repaired."""

    cell: Cell
    places: tuple[int, ...]
    note: str = ""


@dataclass(frozen=True)
class Search:
    cells: Sequence[Cell]
    origins: Sequence[int | None]
    master: Sequence[Cell]

    def code_answer(self, index: int, tested_in_place: bool) -> Found | None:
        """The last attempt. `tested_in_place`: test cells see it, not the end of the notebook."""
        stub = self.master[index]
        wanted = names(stub.source).stubs or names(stub.source).defines & {stub.grade_id}
        written = {place: _as_code(self.cells[place]) for place in self._written()}
        own = [place for place in written if self.origins[place] == index]
        defining = [
            place
            for place, cell in written.items()
            if wanted & (names(cell.source).defines - names(cell.source).stubs)
        ]
        proper = [p for p in defining if not wanted <= names(written[p].source).rebinds]
        defining = proper or defining
        runnable = [place for place in defining if self.cells[place].is_code]
        in_place = [place for place in runnable if place in own] if tested_in_place else []
        nearby = [place for place in self._near(index) if self.cells[place].is_code]
        attempts = in_place or runnable or defining or own or ([] if wanted else nearby)
        if not attempts:
            return None
        place = attempts[-1]
        label, note = self.cells[place].label, ""
        if not self.cells[place].is_code:
            note = f"The answer in {label} was not a code cell, and was run as one."
        elif len(attempts) > 1 and wanted:
            note = f"`{stub.grade_id}` is written more than once. The last, in {label}, counts."
        elif self.cells[place].grade_id != stub.grade_id:
            note = f"The answer `{stub.grade_id}` was found in {label}."
        return Found(written[place], (place,), note)

    def written_answer(self, index: int, taken: set[int]) -> Found | None:
        """All the prose in and around the answer cell, else what was added to the question."""
        own = [place for place in self._written() if self.origins[place] == index]
        near = [place for place in self._near(index) if self._is_prose(place)]
        if places := sorted({*own, *near} - taken):
            first = self.cells[places[0]]
            intact = len(places) == 1 and first.grade_id and first.kind == "markdown"
            return self._gathered(index, places, quietly=bool(intact))
        for place in self._written():
            if self.origins[place] == index - 1 and not self.master[index - 1].is_code:
                question = self.master[index - 1].source.strip()
                cell = self.cells[place]
                if question in cell.source:
                    added = dataclasses.replace(cell, source=cell.source.replace(question, ""))
                    name = self.master[index].grade_id
                    return Found(added, (), f"The answer `{name}` was found in {cell.label}.")
        return None

    def stray_answers(self, blank: Sequence[int], taken: set[int]) -> dict[int, Found]:
        """Give the marker prose that belongs to no question, rather than a 0 for no response."""
        strays = [
            place
            for place in self._written()
            if place not in taken and self.origins[place] is None and self._is_prose(place)
            if not self.cells[place].is_code or _reads_as_sentence(self.cells[place].source)
        ]
        if not strays:
            return {}
        if len(strays) == len(blank):
            return {i: self._gathered(i, [p]) for i, p in zip(blank, strays, strict=True)}
        return {index: self._gathered(index, strays) for index in blank}

    def _gathered(self, index: int, places: list[int], quietly: bool = False) -> Found:
        cells = [self.cells[place] for place in places]
        parts = dict.fromkeys(cell.source for cell in cells)
        attachments = {name: data for cell in cells for name, data in cell.attachments.items()}
        cell = dataclasses.replace(cells[0], source="\n\n".join(parts), attachments=attachments)
        where = ", ".join(part.label for part in cells[:3]) + (" and more" if cells[3:] else "")
        note = f"The answer `{self.master[index].grade_id}` was found in {where}."
        return Found(cell, tuple(places), "" if quietly else note)

    def _written(self) -> list[int]:
        """The places of the cells that hold something of the student's own."""
        return [
            place
            for place, (cell, origin) in enumerate(zip(self.cells, self.origins, strict=True))
            if cell.source.strip() and (origin is None or not unchanged(cell, self.master[origin]))
        ]

    def _near(self, index: int) -> list[int]:
        """New cells that follow the answer cell, or the cell before it."""
        near = []
        anchors = {index} if self.master[index - 1].is_answer else {index - 1, index}
        anchor = -1
        for place, origin in enumerate(self.origins):
            if origin is not None:
                anchor = origin
            elif anchor in anchors and self.cells[place].source.strip():
                near.append(place)
        return near

    def _is_prose(self, place: int) -> bool:
        cell = self.cells[place]
        if cell.is_code:
            lines = [line.strip() for line in cell.source.splitlines() if line.strip()]
            quoted = squeezed(cell.source).startswith(('"""', "'''"))
            commented = all(line.startswith("#") for line in lines)
            found = names(cell.source)
            return not found.defines and (quoted or commented or not found.compiles)
        words = cell.source[:20_000].split()
        return all(
            difflib.SequenceMatcher(None, words, lesson.source.split()).quick_ratio()
            < LESSON_LIKENESS
            for lesson in self.master
            if not lesson.is_code and not lesson.is_answer
        )


def _reads_as_sentence(text: str) -> bool:
    """Mostly plain words, as broken or commented-out code is not."""
    tokens = text[:20_000].split()
    words = sum(token.strip(".,;:!?\"'").isalpha() for token in tokens)
    return words >= SENTENCE_WORDS and 3 * words >= 2 * len(tokens)


def _as_code(cell: Cell) -> Cell:
    if cell.is_code:
        return cell
    fenced = _FENCED.findall(cell.source[:100_000]) if cell.source.count("```") < 100 else []
    return dataclasses.replace(cell, kind="code", source="\n".join(fenced) or cell.source)
