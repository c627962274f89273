"""Read a student's work out of the commits that were pushed."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from ..course import Course
from ..public.limits import Limits
from ..public.notebook.find import TIMESTAMP, list_files, printable
from ..public.releases import submitted_name
from ..publishing.update import digest
from .api import Push
from .git import Entry, Git
from .ledger import Ledger, Version

MAX_FILES = 200  # of one submission; more is an environment or a data set, pushed by mistake
MAX_PATH = 150  # bytes, which leaves room for the course's own folders in Windows's 260
# The work is saved in the course's repository, which has to check out on any system.
_UNPORTABLE = re.compile(
    r'["*:<>?\\|~]|[ .](?=/|$)|(?<![^/])(?=(?:con|prn|aux|nul|com\d|lpt\d)(?![^./]))',
    re.IGNORECASE,
)


def stub_digests(course: Course) -> dict[str, set[str]]:
    """By assignment. A version made of these files alone is not worth sending to be marked."""
    folders = {name: course.release / name for name in course.assignments}
    return {
        name: {digest(path.read_bytes()) for path in list_files(folder).files.values()}
        if folder.is_dir()
        else set()
        for name, folder in folders.items()
    }


def _work(tree: Mapping[str, Entry], assignment: str) -> dict[str, Entry]:
    """Links are left out, and so is a time that the student has supplied."""
    named = ((submitted_name(path, assignment), entry) for path, entry in tree.items())
    return {
        _UNPORTABLE.sub("_", printable(name)): entry
        for name, entry in named
        if name and entry.plain and name.split("/")[0].lower() != TIMESTAMP
    }


def add_versions(
    ledger: Ledger, git: Git, pushes: Sequence[Push], stubs: Mapping[str, set[str]]
) -> None:
    for push in pushes:
        tree = git.tree(push.commit)
        for assignment, untouched in stubs.items():
            work = {name: entry.digest for name, entry in _work(tree, assignment).items()}
            if set(work.values()) <= untouched:
                continue
            content = hashlib.sha256(ascii(sorted(work.items())).encode()).hexdigest()[:16]
            versions = ledger.versions.setdefault(assignment, [])
            if not versions or versions[-1].content != content or versions[-1].outcome == "lost":
                versions.append(Version(push.id, push.commit, push.time, content))


def extract(git: Git, version: Version, assignment: str, folder: Path, limits: Limits) -> list[str]:
    """Write a version as a submission, dated by its push. Returns the files left out."""
    work = _work(git.tree(version.commit), assignment)
    folder.mkdir(parents=True)
    (folder / TIMESTAMP).write_text(version.time.isoformat(), "utf-8")
    room = {True: limits.notebook_mb * 2**20, False: limits.files_mb * 2**20}
    left_out, taken = [], set()
    order = sorted(work, key=lambda name: (".ipynb" not in name, work[name].size, name))
    for count, name in enumerate(order):
        is_notebook, entry = ".ipynb" in name, work[name]
        if count >= MAX_FILES or entry.size > room[is_notebook] or len(name.encode()) > MAX_PATH:
            left_out.append(name)
            continue
        room[is_notebook] -= entry.size
        if name.lower() in taken:  # they would be one file on Windows and macOS
            name = f"{count}/{name}"
        taken.add(name.lower())
        try:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(git.read(entry))
        except (FileExistsError, IsADirectoryError, NotADirectoryError):  # two names became one
            left_out.append(name)
    return left_out
