"""Put the totals into a learning management system's own grade file."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from ..errors import CourseError
from ..lms.columns import Column, grade_columns, match_columns, no_column, number
from ..lms.download import assignment_in
from ..lms.person import Person
from ..lms.sheet import Sheet
from ..lms.table import Place
from .export import listed, mark_for, warnings_for
from .matching import Ambiguous, Directory
from .standing import Assignment, Term

_EXCUSED = {"ex", "excused", "exempt", "n/a"}  # “N/A” is Canvas's “not assigned to this student”
_NO = {"no", "nein", "non"}


@dataclass
class Filled:
    marks: dict[Place, float] = field(default_factory=dict)
    done: list[str] = field(default_factory=list)  # sentences, as are the warnings
    warnings: list[str] = field(default_factory=list)


def fill(term: Term, sheet: Sheet, titles: Mapping[str, str], zero: Collection[str]) -> Filled:
    """`titles` names an assignment's column where the system calls it something else."""
    filled = Filled()
    columns = _columns(term, sheet, titles)
    rows = _rows(term, sheet, filled)
    for assignment in term.assignments:
        if column := columns.get(assignment.name):
            _fill_column(term, assignment, sheet, column, rows, zero, filled)
            filled.warnings += warnings_for(assignment, zero)
        elif assignment.begun and "grade" not in sheet.columns:
            filled.warnings.append(
                f"{assignment.name}: the file has no column for it; see --column."
            )
    return filled


def _columns(term: Term, sheet: Sheet, titles: Mapping[str, str]) -> dict[str, Column]:
    names = [assignment.name for assignment in term.assignments]
    if "grade" not in sheet.columns:
        if columns := match_columns(sheet, names, titles):
            return columns
        raise no_column(sheet, listed(names))
    if len(names) > 1:
        named = assignment_in(sheet.path.name, names)
        names = [named[0]] if named else [a.name for a in term.assignments if a.begun]
    if len(names) != 1:
        raise CourseError(
            f"{sheet.path} is a worksheet for one assignment, and does not say which. "
            "Name it: `autograder export ASSIGNMENT --into …`."
        )
    return {names[0]: grade_columns(sheet)[0]}


def _rows(term: Term, sheet: Sheet, filled: Filled) -> dict[str, list[int]]:
    """Each student's rows of the file."""
    directory, found = Directory(term.students), dict[str, list[int]]()
    people: dict[str, Person] = {}
    strangers, by_name = [], []
    for row in sheet.students():
        called = row.person.name or next(iter(row.person.ids.values()), "a hidden name")
        try:
            match = directory.find(row.person)
        except Ambiguous as doubt:
            cause = f"{called} {doubt}. Import a roster that tells them apart."
            raise sheet.error(row.index, cause) from None
        if match is None:
            strangers.append(f"row {row.index + 1} ({called})")
            continue
        if people.setdefault(match.student, row.person) != row.person:
            cause = (
                f"this row and row {found[match.student][0] + 1} both seem to be {match.student}."
            )
            raise sheet.error(row.index, f"{cause} Import a roster that tells them apart.")
        found.setdefault(match.student, []).append(row.index)
        by_name += [directory.describe(match.student)] * match.by_name
    if not found:
        raise CourseError(
            f"{sheet.path} has nobody from this course. Check that it is the right class's file, "
            "and import it with `autograder roster`."
        )
    if strangers:
        filled.warnings.append(f"Not on the roster, so left as they were: {listed(strangers)}.")
    if by_name:
        filled.warnings.append(f"Matched by name alone: {listed(by_name)}.")
    return found


def _fill_column(
    term: Term,
    assignment: Assignment,
    sheet: Sheet,
    column: Column,
    rows: dict[str, list[int]],
    zero: Collection[str],
    filled: Filled,
) -> None:
    scale = column.points / assignment.max_score if column.points and assignment.max_score else 1
    count, absent, protected, replaced = 0, [], [], []
    for student, one in assignment.standings.items():
        mark = mark_for(term, assignment, one, zero)
        if mark is None:
            continue
        if student not in rows and one.total is not None:
            absent.append(student)
        mark = round(mark * scale, 2)
        for row in rows.get(student, ()):
            cell = sheet.cell(row, column.index)
            old = number(cell)
            if cell.lower() in _EXCUSED or sheet.field(row, "unlocked").lower() in _NO:
                protected.append(student)
            elif one.total is not None or old is None:  # a 0 for nothing replaces no grade
                count += 1
                if old != mark:
                    filled.marks[row, column.index] = mark
                    replaced += [f"{student} ({cell} → {mark:g})"] * (old is not None)
    marks = "1 mark" if count == 1 else f"{count} marks"
    filled.done.append(f"{assignment.name}: {marks} in “{column.heading}”.")
    if scale != 1 and count:
        filled.warnings.append(
            f"{assignment.name}: marks out of {assignment.max_score:g} were scaled to "
            f"the column's {column.points:g}."
        )
    for what, students in (
        ("an earlier grade was replaced", replaced),
        ("excused or locked in the file, so left as they were", protected),
        ("graded, but not in the file", absent),
    ):
        if students:
            filled.warnings.append(f"{assignment.name}: {what}: {listed(students)}.")
