"""How grading looks in a terminal: the progress bar, the summary table, and the JSON."""

from __future__ import annotations

import json
import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

import click
from rich import box
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress
from rich.table import Table
from rich.text import Text

from ..course import Course
from ..grading.pool import Pool, available_cores
from ..grading.submissions import strays, submissions
from ..public.notebook.find import printable

if TYPE_CHECKING:
    from ..grading.batch import Graded

MAX_STRAYS = 10


def grade_with_progress(
    course: Course, assignment: str | None, force: bool = False, jobs: int | None = None
) -> list[Graded]:
    count = sum(1 for name in course.chosen(assignment) for _ in submissions(course, name))
    misplaced = [printable(os.path.relpath(path)) for path in strays(course, course.assignments)]
    if misplaced:
        more = " and more" if misplaced[MAX_STRAYS:] else ""
        click.echo(
            "Warning: not in a folder submitted/<student>/<assignment>/, so not graded: "
            f"{', '.join(misplaced[:MAX_STRAYS])}{more}.",
            err=True,
        )
    if not count:
        return []
    with Pool(course, min(jobs or available_cores(), count)) as pool:
        from ..grading.batch import grade_course  # the pool warms up while nbgrader loads

        console = Console(stderr=True)
        columns = (*Progress.get_default_columns(), MofNCompleteColumn())
        with Progress(
            *columns, console=console, transient=True, disable=not console.is_terminal
        ) as bar:
            task = bar.add_task("Grading", total=None)

            def advance(done: int, total: int) -> None:
                bar.update(task, completed=done, total=total)

            return grade_course(course, pool, assignment, force, advance)


def _notes(one: Graded) -> list[str]:
    again = [f"`{cell}` has changed since it was marked by hand, and is flagged for marking again."
             for cell in one.to_mark_again]  # fmt: skip
    return [*one.result.summary()["notes"], *again]


def print_json(graded: Sequence[Graded]) -> None:
    rows = [
        one.result.summary()
        | {"notes": _notes(one), "late_penalty": one.entry.penalty, "skipped": one.skipped}
        for one in graded
    ]
    click.echo(json.dumps(rows, indent=1))


def print_table(graded: Sequence[Graded]) -> None:
    """A row for what was graded now, and for whatever still needs a person."""
    if not graded:
        click.echo("There is nothing to grade in submitted/<student>/<assignment>/.")
        return
    console = Console(highlight=False)
    if not console.is_terminal:
        console.width = 200
    shown = [one for one in graded if not one.skipped or one.result.cause or one.to_mark_again]
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    for heading in ("Student", "Assignment", "Automatic", "Diagnoses"):
        table.add_column(
            heading, justify="right" if heading == "Automatic" else "left", overflow="fold"
        )
    for one in shown:
        result = one.result
        late = f" (late: −{one.entry.penalty:g})" if one.entry.penalty else ""
        score = Text("needs-attention", "bold red")
        if result.score is not None:
            style = "green" if result.score == result.max_score else "yellow"
            score = Text(f"{result.score:g}/{result.max_score:g}{late}", style)
        table.add_row(
            Text(result.student), Text(result.assignment), score, Text(", ".join(result.diagnoses))
        )
    if shown:
        console.print(table)
    for one in shown:
        for note in _notes(one):
            click.echo(printable(f"{one.result.student}, {one.result.assignment}: {note}"))

    attention = sum(bool(one.result.cause) for one in graded)
    skipped = sum(one.skipped and not one.result.cause for one in graded)
    unmarked = sum(
        grade.needs_marking
        for one in graded
        if not one.result.cause
        for grade in one.entry.grades.values()
    )
    click.echo(
        f"{len(graded) - attention - skipped} graded, {skipped} unchanged, "
        f"{attention} needing attention. Answers waiting for a marker: {unmarked}."
    )
