"""Keep `nbgrader export` from giving 0 to work that no one has been able to mark."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from nbgrader.api import Gradebook
from nbgrader.plugins import CsvExportPlugin

from ..atomic import write_file
from ..errors import CourseError
from ..term.export import csv_text, warnings_for
from ..term.standing import read_term
from .late import course_of

COLUMNS = (
    *("assignment", "duedate", "timestamp", "student_id", "last_name", "first_name", "email"),
    *("raw_score", "late_submission_penalty", "score", "max_score"),
)


class CsvExport(CsvExportPlugin):
    """nbgrader's own columns, and its 0 for missing work, with penalties brought up to date."""

    def export(self, gradebook: Gradebook) -> None:
        assignments, students = set(map(str, self.assignment)), set(map(str, self.student))
        names = [a.name for a in gradebook.assignments if a.name in (assignments or [a.name])]
        gradebook.db.rollback()
        try:
            term = read_term(course_of(self), names)
        except CourseError as error:
            raise SystemExit(f"Error: {error}") from None
        rows: list[Sequence[object]] = [COLUMNS]
        for assignment in term.assignments:
            due = gradebook.find_assignment(assignment.name).duedate
            for student, one in assignment.standings.items():
                if students and student not in students:
                    continue
                person = term.students[student]
                marks = (one.raw, one.entry.penalty, one.total)
                if one.status != "graded":
                    marks = (0.0, 0.0, 0.0) if one.status == "missing" else (None, 0.0, None)
                who = (student, person.last, person.first, person.ids.get("email"))
                when = (due, one.entry.timestamp)
                rows.append([assignment.name, *when, *who, *marks, assignment.max_score])
            for warning in warnings_for(assignment, zero={"missing"}):
                self.log.warning("%s", warning)
        target = Path(self.to or "grades.csv")
        self.log.info("Exporting grades to %s", target)
        write_file(target, csv_text(rows))
