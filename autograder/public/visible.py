"""Run an assignment's visible checks on a notebook file, as the grader would read and run it."""

from __future__ import annotations

import functools
from dataclasses import dataclass
from pathlib import Path

from .judge import Judge, with_judge
from .limits import Limits
from .notebook.find import beside, find_notebook
from .notebook.plan import plan
from .notebook.read import read_notebook
from .verdict import Verdict
from .worker.notes import run_notes
from .worker.session import Session
from .worker.spawn import SpawnedWorker


@dataclass(frozen=True)
class Checked:
    """`verdict` is None if no code answer has been started."""

    file: str
    verdict: Verdict | None
    notes: tuple[str, ...]


def check_files(files: dict[str, Path], released: Path, checks: Path) -> Checked:
    """Check the notebook among `files` (see `list_files`) that was handed out as `released`.

    Raises `Unreadable` or `Unfinished` for the student's file, and `BrokenChecks` for ours.
    """
    limits = Limits()
    master = read_notebook(released.read_bytes()).versions[0]

    def check(judge: Judge) -> Checked:
        chosen = find_notebook(files, released.stem, master, judge.criteria, limits.notebook_mb)
        if not chosen.repaired.attempts(code=True):
            return Checked(chosen.name, None, chosen.repaired.notes)
        steps = plan(chosen.repaired.slots, judge.criteria)
        launch = functools.partial(
            SpawnedWorker, beside(files, chosen.name, limits.files_mb), limits
        )
        with Session(steps, launch, limits) as session:
            notes = (*chosen.repaired.notes, *run_notes(steps, session.runs, limits))
            return Checked(chosen.name, judge(session), notes)

    return with_judge(checks, check)
