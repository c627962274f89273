"""List what lies in `submitted/`, and tell whether it has changed. Nothing there is altered."""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Collection, Iterator
from datetime import UTC, datetime
from pathlib import Path

from dateutil import parser, tz

from ..course import Course
from ..public.notebook.find import TIMESTAMP, Listing, list_files, printable
from ..public.notebook.read import Unreadable
from .job import Master, Submission


def _visible(folder: Path) -> list[Path]:
    entries = sorted(folder.iterdir()) if folder.is_dir() else []
    return [entry for entry in entries if not entry.name.startswith((".", "__"))]


def submissions(course: Course, assignment: str) -> Iterator[Submission]:
    for student in _visible(course.submitted):
        folder = student / assignment
        if printable(student.name) == student.name and (folder.is_dir() or folder.is_symlink()):
            yield Submission(student.name, assignment, folder)


def strays(course: Course, assignments: Collection[str]) -> Iterator[Path]:
    """What was put in `submitted/` but belongs to no student and assignment."""
    for student in _visible(course.submitted):
        if student.is_dir() and printable(student.name) == student.name:
            entries = _visible(student)
            yield from (e for e in entries if e.name not in assignments or e.is_file())
        else:
            yield student


def handed_in(submission: Submission) -> Listing:
    if submission.folder.is_symlink() or submission.folder.parent.is_symlink():
        raise Unreadable("The submission's folder is a link, and links are not followed.")
    try:
        return list_files(submission.folder)
    except OSError as error:
        raise Unreadable(f"The submission's folder can't be read: {error.strerror}.") from None


def fingerprint(submission: Submission, master: Master, largest_mb: int) -> str:
    """Empty if the submission can't be read."""
    digest = hashlib.sha256(master.fingerprint.encode())
    try:
        listing = handed_in(submission)
        digest.update(ascii(listing.links).encode())
        for name, path in listing.files.items():
            size = path.stat().st_size
            digest.update(ascii((name, size)).encode())
            if size <= largest_mb * 2**20:
                digest.update(path.read_bytes())
    except (Unreadable, OSError):
        return ""
    return digest.hexdigest()


def read_timestamp(listing: Listing) -> datetime | None:
    """The time in `timestamp.txt`: at its offset or zone as written, else UTC as in nbgrader."""
    found = [name for name in listing.files if name.lower() == TIMESTAMP]
    if not found:
        return None
    with listing.files[max(found)].open("rb") as file:  # lower case wins
        data = file.read(200)
    text = data.decode(json.detect_encoding(data), "replace").strip()
    if not text:
        return None
    try:
        if not re.match(r"\d{4}-\d\d-\d\d", text):  # any other order is ambiguous
            raise ValueError
        named = re.fullmatch(r"(.*\d)\s+([A-Za-z][A-Za-z_/]{2,})", text)
        time = parser.parse(named[1] if named else text)
        if named and not (zone := tz.gettz(named[2])):
            raise ValueError
        time = time.replace(tzinfo=time.tzinfo or (zone if named else UTC))
        return time.astimezone(UTC).replace(tzinfo=None)
    except (ValueError, OverflowError):
        raise Unreadable(
            f"`{TIMESTAMP}` holds “{printable(text[:60])}”, "
            "which is not a time like 2026-03-02 21:14:07 -0500."
        ) from None
