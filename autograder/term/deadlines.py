"""Keep the gradebook's due dates and late penalties in step with the schedule and the marks."""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from sqlalchemy import DateTime, Interval, bindparam, text

from ..course import Course
from .receipts import load_receipts
from .schedule import Schedule

if TYPE_CHECKING:
    from nbgrader.api import Gradebook

_POINTS = """
    SELECT n.name, c.name, COALESCE(g.max_score, t.max_score) FROM assignment a
    JOIN notebook n ON n.assignment_id = a.id JOIN base_cell c ON c.notebook_id = n.id
    LEFT JOIN grade_cells g ON g.id = c.id LEFT JOIN task_cells t ON t.id = c.id
    WHERE a.name = :assignment AND c.type IN ('GradeCell', 'TaskCell') ORDER BY n.name, c.name
"""
_NOTEBOOKS = """
    SELECT s.student_id, s.timestamp, s.extension, sn.id, n.name,
        sn.late_submission_penalty AS penalty,
        SUM(COALESCE(g.manual_score, g.auto_score, 0) + COALESCE(g.extra_credit, 0)) AS score
    FROM submitted_assignment s JOIN assignment a ON a.id = s.assignment_id
    JOIN submitted_notebook sn ON sn.assignment_id = s.id JOIN notebook n ON n.id = sn.notebook_id
    LEFT JOIN base_cell c ON c.notebook_id = n.id
    LEFT JOIN grade g ON g.cell_id = c.id AND g.notebook_id = sn.id
    WHERE a.name = :assignment {only} GROUP BY s.id, sn.id, n.id ORDER BY s.student_id, n.name
"""


@dataclass(frozen=True)
class Lateness:
    days: int
    undated: bool  # the download said “late” without a time, so `days` is the least it can be
    penalties: dict[str, float]  # by notebook, where nbgrader keeps them


def full_marks(gradebook: Gradebook, assignment: str) -> dict[tuple[str, str], float]:
    """The points of each (notebook, cell)."""
    rows = gradebook.db.execute(text(_POINTS), {"assignment": assignment})
    return {(notebook, cell): points for notebook, cell, points in rows}


def apply_deadlines(
    course: Course, gradebook: Gradebook, assignment: str, student: str | None = None
) -> dict[str, Lateness]:
    """Work out every penalty afresh, or one student's, and return who is late.

    Hold `writer_lock`. Nothing is written unless it has changed.
    """
    schedule, receipts = Schedule.of(course), load_receipts(course, assignment)
    db, keys = gradebook.db, {"assignment": assignment, "student": student}
    query = text(_NOTEBOOKS.format(only="AND s.student_id = :student" if student else ""))
    late, changes = {}, []
    try:
        _set_due_date(db, assignment, schedule)
        possible = sum(full_marks(gradebook, assignment).values())
        rows = db.execute(query.columns(timestamp=DateTime, extension=Interval), keys).all()
        for who, group in itertools.groupby(rows, lambda row: row.student_id):
            notebooks = list(group)
            time, extra = notebooks[0].timestamp, notebooks[0].extension  # `grant_extension`'s
            days = schedule.days_late(assignment, who, time)
            if time and extra:
                days = min(days, schedule.days_late(assignment, "", time - extra))
            excused = bool(extra) or (assignment, who) in schedule.extensions
            undated = not time and who in receipts and receipts[who].late and not excused
            days = 1 if undated else days
            score = sum(row.score for row in notebooks)
            owed = schedule.cost(days, score, possible) if schedule.due(assignment) else 0.0
            shares = {}
            for row in notebooks:
                share = shares[row.name] = max(0.0, min(owed, row.score))
                owed = round(owed - share, 9)
                if share != (row.penalty or 0.0):
                    changes.append({"id": row.id, "penalty": share or None})
            if days:
                late[who] = Lateness(days, undated, shares)
        if changes:
            update = "UPDATE submitted_notebook SET late_submission_penalty = :penalty"
            db.execute(text(f"{update} WHERE id = :id"), changes)
        db.commit()
    finally:
        db.rollback()
    return late


def _set_due_date(db: Any, assignment: str, schedule: Schedule) -> None:
    if not (due := schedule.due(assignment)):
        return
    keys = {"assignment": assignment, "due": due.replace(tzinfo=None)}
    query = text("SELECT duedate FROM assignment WHERE name = :assignment")
    if db.execute(query.columns(duedate=DateTime), keys).scalar() != keys["due"]:
        update = text("UPDATE assignment SET duedate = :due WHERE name = :assignment")
        db.execute(update.bindparams(bindparam("due", type_=DateTime)), keys)
