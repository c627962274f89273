"""Match a bulk download to the class, and put each student's attempt in `submitted/`."""

from __future__ import annotations

import dataclasses
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path

from ..course import SETTINGS_FILE, Course
from ..errors import CourseError
from ..gradebook.access import open_gradebook, writer_lock
from ..lms import repositories
from ..lms.archive import Damaged, open_download
from ..lms.download import Attempt, Download, assignment_in, read_download
from ..lms.person import Person
from ..lms.sheet import Sheet
from ..lms.times import local_time
from .deadlines import apply_deadlines
from .matching import Ambiguous, Directory
from .placing import Outcome, place, within_limits
from .receipts import load_receipts, save_receipts
from .schedule import Schedule
from .students import load_students

LARGEST_GB = 4  # unpacked: 2,000 notebooks of 2 MB, which is many plots each


@dataclass
class Collected:
    system: str
    outcomes: dict[str, Outcome] = field(default_factory=dict)  # by student
    late: dict[str, int | None] = field(default_factory=dict)  # days, if known
    missing: list[str] = field(default_factory=list)
    unplaced: list[str] = field(default_factory=list)  # sentences, as are the notes
    notes: list[str] = field(default_factory=list)


def collect(
    course: Course,
    assignment: str,
    path: Path,
    assigned: Mapping[str, str],
    worksheet: Sheet | None = None,
    commit_times: bool = False,
) -> Collected:
    """`assigned` gives the student for a key of the download, where a person has decided."""
    schedule = Schedule.of(course)
    with writer_lock(course), open_download(path) as contents:
        with open_gradebook(course) as gradebook:
            directory = Directory(load_students(course, gradebook))
            apply_deadlines(course, gradebook, assignment)
        if not directory.students:
            raise CourseError("The course has no students yet. Run `autograder roster FILE` first.")
        if commit_times and not path.is_dir():
            raise CourseError(f"--commit-times needs a folder of clones, so unpack {path} first.")
        download = read_download(contents.files, course.assignments)
        download = download or repositories.read_repositories(
            contents.files,
            assignment,
            course.assignments,
            lambda attempt: attempt.key in assigned or _is_known(directory, attempt),
            path if commit_times else None,
        )
        _require_this_assignment(course, assignment, path, download)
        collected = Collected(download.system, unplaced=list(contents.refused))
        collected.unplaced += [f"`{name}` is named for no student." for name in download.strays]
        if worksheet:
            _read_worksheet(worksheet, download, collected)
        matched = _match(directory, download, assigned, collected)
        chosen = _choose(course, assignment, matched, collected)
        if sum(f.size for a in chosen.values() for f in a.files.values()) > LARGEST_GB * 2**30:
            raise CourseError(f"{path} would unpack to over {LARGEST_GB} GB. Collect it in parts.")
        _place_all(course, assignment, schedule, chosen, collected)
    collected.missing = [
        directory.describe(student)
        for student in directory.students
        if not (course.submitted / student / assignment).exists()
    ]
    return collected


def _require_this_assignment(course: Course, name: str, path: Path, download: Download) -> None:
    if not download.attempts:
        raise CourseError(
            f"{path} holds nothing for {name} that is named as in a download from Canvas, Moodle, "
            "Blackboard or Brightspace, and no repositories. Give the download as it came."
        )
    assignments = course.assignments
    about = Counter(
        mention[0]
        for attempt in download.attempts
        for file in attempt.files
        if (mention := assignment_in(file, assignments))
    )
    # One student's wrong upload is for the grader to name; a whole class's is the wrong download.
    if about and name not in about and 2 * about.total() > max(2, len(download.attempts)):
        raise CourseError(
            f"{path} holds work for {about.most_common(1)[0][0]} and none for {name}. "
            "Check both; nothing has been changed."
        )


def _read_worksheet(sheet: Sheet, download: Download, collected: Collected) -> None:
    """Moodle's download has only names. Its worksheet adds addresses and times."""
    rows = {number: row for row in sheet.students() for number in row.person.participants}
    for attempt in download.attempts:
        row = rows.get(attempt.key)
        if row is None or not row.person.spellings & attempt.people[0].spellings:
            raise CourseError(
                f"{sheet.path} has no row for `{attempt.source}`. Give the grading worksheet of "
                "the same Moodle assignment; nothing has been changed."
            )
        attempt.people = (row.person,)
        written = sheet.field(row.index, "time")
        attempt.time = local_time(written)
        if not attempt.time and written.strip("-"):
            cause = f"“{written}” is not a time with its month in words. Download the file again."
            raise sheet.error(row.index, cause)
        if not attempt.time:
            collected.notes.append(f"{sheet.path} has no time for `{attempt.source}`.")


def _whose(directory: Directory, people: tuple[Person, ...]) -> str | None:
    found = {match.student for person in people if (match := directory.find(person))}
    if len(found) > 1:
        raise directory.either(found)
    return found.pop() if found else None


def _is_known(directory: Directory, attempt: Attempt) -> bool:
    try:
        return _whose(directory, attempt.people) is not None
    except Ambiguous:
        return True


def _match(
    directory: Directory, download: Download, assigned: Mapping[str, str], collected: Collected
) -> dict[str, list[Attempt]]:
    for key, student in assigned.items():
        if student not in directory.students:
            raise CourseError(f"--assign: there is no student with the id {student!r}.")
        if all(attempt.key != key for attempt in download.attempts):
            raise CourseError(f"--assign: nothing in the download has the key {key!r}.")

    def give_up(attempt: Attempt, cause: object) -> None:
        advice = f"To place it, add --assign '{attempt.key}=STUDENT'."
        collected.unplaced.append(f"`{attempt.source}` {cause}. {advice}")

    matched: dict[str, list[Attempt]] = defaultdict(list)
    for attempt in download.attempts:
        try:
            if owner := assigned.get(attempt.key) or _whose(directory, attempt.people):
                matched[owner].append(attempt)
            else:
                give_up(attempt, "matches nobody on the roster")
        except Ambiguous as doubt:
            give_up(attempt, doubt)
    for student, attempts in matched.items():
        if len({attempt.key for attempt in attempts}) > 1:
            matched[student] = [attempt for attempt in attempts if attempt.key in assigned]
            for attempt in attempts:
                if attempt.key not in assigned:
                    give_up(attempt, f"is not the only one that fits {directory.describe(student)}")
    return {student: attempts for student, attempts in sorted(matched.items()) if attempts}


def _choose(
    course: Course, assignment: str, matched: dict[str, list[Attempt]], collected: Collected
) -> dict[str, Attempt]:
    """The latest attempt that has a notebook, or else the latest."""

    def has_notebook(attempt: Attempt) -> bool:
        return any(
            ".ipynb" in name or name.endswith(".zip") for name in map(str.lower, attempt.files)
        )

    chosen = {}
    for student, attempts in matched.items():
        attempts.sort(key=lambda one: (one.time.timestamp() if one.time else 0, one.order))
        best = ([one for one in attempts if has_notebook(one)] or attempts)[-1]
        if len(attempts) > 1:
            which = "the last" if best is attempts[-1] else "the last with a notebook"
            when = f" ({best.time:%Y-%m-%d %H:%M})" if best.time else ""
            collected.notes.append(f"{student}: Of {len(attempts)} attempts, took {which}{when}.")
        files, left_out = within_limits(course, best.files)
        if left_out:
            more = f" and {len(left_out) - 1} more" if left_out[1:] else ""
            collected.unplaced.append(
                f"`{best.source}` is too large, so `{left_out[0]}`{more} was left out."
            )
        best = dataclasses.replace(best, files=files)
        if collected.system != repositories.SYSTEM or left_out or _begun(course, assignment, best):
            chosen[student] = best
    return chosen


def _begun(course: Course, assignment: str, attempt: Attempt) -> bool:
    """A repository starts with the notebook as released, which is no submission."""
    for name, file in attempt.files.items():
        released = course.release / assignment / name.rpartition("/")[2]
        try:
            if file.read().replace(b"\r\n", b"\n") != released.read_bytes():
                return True
        except (Damaged, OSError):
            return True
    return False


def _handed_in(schedule: Schedule, assignment: str, time: datetime | None) -> datetime | None:
    if time is None or time.tzinfo:
        return time
    if schedule.zone is None and schedule.due(assignment):
        raise CourseError(
            f"The download's times name no zone, so set c.Deadlines.timezone in {SETTINGS_FILE}."
        )
    return time.replace(tzinfo=schedule.zone or UTC)


def _place_all(
    course: Course,
    assignment: str,
    schedule: Schedule,
    chosen: dict[str, Attempt],
    collected: Collected,
) -> None:
    times = {student: _handed_in(schedule, assignment, one.time) for student, one in chosen.items()}
    if schedule.zone is None and any(one.time and not one.time.tzinfo for one in chosen.values()):
        collected.notes.append(
            "Times were read as UTC. If they are not, set c.Deadlines.timezone and collect again."
        )
    if schedule.due(assignment) and chosen and not any(times.values()):
        remedies = {"Moodle": "--worksheet FILE", repositories.SYSTEM: "--commit-times"}
        if remedy := remedies.get(collected.system):
            collected.notes.append(f"Nothing here is dated, so nothing is late. See {remedy}.")
    receipts = load_receipts(course, assignment)
    try:
        for student, attempt in chosen.items():
            who, time, last = (student, assignment), times[student], receipts.get(student)
            try:
                placed = place(course, who, attempt, collected.system, time, last)
            except Damaged as error:
                collected.unplaced.append(f"`{attempt.source}` {error}.")
                continue
            receipts[student], collected.outcomes[student] = placed.receipt, placed.outcome
            collected.notes += [f"{student}: {note}" for note in placed.notes]
            days = schedule.days_late(assignment, student, time)
            flagged = attempt.late and (assignment, student) not in schedule.extensions
            if (days or flagged) and placed.outcome != "older":
                collected.late[student] = days or None
    finally:
        if receipts:
            save_receipts(course, assignment, receipts)
