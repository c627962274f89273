"""Put one attempt in `submitted/`, whole or not at all, and keep whatever it replaces."""

from __future__ import annotations

import hashlib
import itertools
import re
import shutil
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Literal

from ..atomic import write_file
from ..course import Course
from ..lms.archive import Damaged, File
from ..lms.download import Attempt
from ..public.notebook.find import MAX_DEPTH, MAX_FILES, TIMESTAMP, list_files, printable
from .receipts import Receipt

Outcome = Literal["new", "replaced", "unchanged", "older"]


@dataclass
class Placed:
    outcome: Outcome
    receipt: Receipt
    notes: list[str] = field(default_factory=list)


def within_limits(course: Course, files: dict[str, File]) -> tuple[dict[str, File], list[str]]:
    """What the grader could use, notebooks first and then the smallest, and what is left out."""
    limits = course.limits
    room = (limits.notebook_mb + limits.files_mb) * 2**20
    kept: dict[str, File] = {}
    for name in sorted(files, key=lambda name: (".ipynb" not in name.lower(), files[name].size)):
        if files[name].size <= room and len(kept) < MAX_FILES and name.count("/") < MAX_DEPTH:
            kept[name] = files[name]
            room -= files[name].size
    return kept, [name for name in files if name not in kept]


def place(
    course: Course,
    who: tuple[str, str],
    attempt: Attempt,
    system: str,
    handed_in: datetime | None,
    last: Receipt | None,
) -> Placed:
    """`who` is the student and the assignment, and `last` the receipt of what is there now."""
    folder = course.submitted.joinpath(*who)
    if folder.is_symlink() or folder.parent.is_symlink():
        raise Damaged("would go into a folder that is a link")
    if last and folder.exists() and last.system == system and _is_older(attempt, last):
        note = "The attempt already collected is later than this download's, and was kept."
        return Placed("older", last, [note])

    staged = course.submitted / ".incoming"
    shutil.rmtree(staged, ignore_errors=True)
    try:
        _unpack(attempt, staged)
        receipt = Receipt(system, _digest(staged), attempt.time, attempt.late, attempt.order)
        stamp = f"{handed_in:%Y-%m-%d %H:%M:%S %z}\n" if handed_in else None
        if folder.is_dir() and receipt.digest in (last and last.digest, _digest(folder)):
            if stamp:
                write_file(folder / TIMESTAMP, stamp)
            return Placed("unchanged", receipt)
        if stamp:
            write_file(staged / TIMESTAMP, stamp)
        placed = Placed("new", receipt)
        if folder.exists():
            kept = _set_aside(course, folder, who).relative_to(course.submitted.parent)
            placed = Placed("replaced", receipt, [f"The earlier attempt is now in {kept}."])
        folder.parent.mkdir(exist_ok=True)
        staged.rename(folder)
        return placed
    finally:
        shutil.rmtree(staged, ignore_errors=True)


def _is_older(attempt: Attempt, last: Receipt) -> bool:
    if attempt.time and last.time:
        return attempt.time < last.time
    return attempt.order < last.order


def _unpack(attempt: Attempt, folder: Path) -> None:
    folder.mkdir(parents=True)
    for name, file in attempt.files.items():
        parts = [re.sub(r'^\.+$|[?:*"<>|]', "_", printable(part)) for part in name.split("/")]
        if parts[0].casefold() == TIMESTAMP:  # students don't date their own work
            parts[0] = f"their-{parts[0]}"
        path = folder.joinpath(*parts)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(file.read())
        except Damaged as error:
            raise Damaged(f"holds `{name}`, which {error}") from None
        except OSError as error:
            raise Damaged(f"holds `{name}`, which can't be written: {error.strerror}") from None


def _digest(folder: Path) -> str:
    digest = hashlib.sha256()
    for name, path in sorted(list_files(folder).files.items()):
        if name != TIMESTAMP:
            with path.open("rb") as file:
                digest.update(ascii((name, hashlib.file_digest(file, "sha256").digest())).encode())
    return digest.hexdigest()


def _set_aside(course: Course, folder: Path, who: tuple[str, str]) -> Path:
    earlier = course.submitted.joinpath(".earlier", *who)
    earlier.mkdir(parents=True, exist_ok=True)
    free = (path for n in itertools.count(1) if not (path := earlier / str(n)).exists())
    return folder.rename(next(free))
