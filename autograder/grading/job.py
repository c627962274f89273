"""What a marking process is given, and what it gives back. None of it needs nbgrader."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any

from ..public.limits import Limits
from ..public.notebook.cell import Cell
from ..results import Result


@dataclass(frozen=True)
class Setup:
    """The first message to a marking process."""

    limits: Limits
    private: tuple[Path, ...]
    confined: bool
    packages: dict[str, Path]  # the course's own folders of checks, by the name they import as
    core: int | None = None  # the one to keep to, where the system lets us choose


@dataclass(frozen=True)
class MasterNotebook:
    """A notebook of `source/` with its answers replaced by stubs, and its hidden tests kept."""

    name: str
    cells: tuple[Cell, ...]
    metadata: dict[str, Any]
    answers: frozenset[str]  # the names that its model answers define


@dataclass(frozen=True)
class Master:
    """Everything that judges an assignment."""

    assignment: str
    notebooks: tuple[MasterNotebook, ...]
    files: dict[str, Path]  # the other files of its source folder
    editable: frozenset[str]  # those of them for which the student's version counts
    checks: Path | None
    seed: int
    fingerprint: str

    @property
    def automatic_points(self) -> float:
        cells = (cell for notebook in self.notebooks for cell in notebook.cells)
        return sum(cell.points or 0.0 for cell in cells if cell.is_test)

    def files_with(self, theirs: dict[str, Path]) -> dict[str, Path]:
        """A student's files and the course's, of which ours count unless they are editable."""
        return theirs | self.files | {name: theirs[name] for name in self.editable & theirs.keys()}


@dataclass(frozen=True)
class Submission:
    """`folder` is usually `submitted/<student>/<assignment>`, but can be anywhere."""

    student: str
    assignment: str
    folder: Path


@dataclass(frozen=True)
class Marked:
    """A submission that has been marked, and not yet stored."""

    result: Result
    timestamp: datetime | None = None  # in UTC without a zone, as the gradebook keeps it
    notebooks: dict[str, str] = field(default_factory=dict)  # the graded copies, as JSON, by name
