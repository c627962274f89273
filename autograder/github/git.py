"""Run Git. A token reaches it through the environment: never a file, nor an argument."""

from __future__ import annotations

import base64
import contextlib
import os
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..errors import CourseError
from .errors import Failure

TRIES = 3
SECONDS = 300  # for one command; more means a stalled connection, or gigabytes pushed by mistake
AUTHOR = ("Unimodal", "course@unimodal.invalid")
AT_ONCE = 6  # repositories in hand together; the time goes in waiting for the server


@dataclass(frozen=True)
class Entry:
    """A file, link or submodule of a commit."""

    digest: str
    size: int
    plain: bool


class Git:
    def __init__(self, folder: Path, token: str = "") -> None:
        self.folder = folder
        self._environment = os.environ | {"LC_ALL": "C", "GIT_LITERAL_PATHSPECS": "1"}
        if token:
            secret = base64.b64encode(f"x-access-token:{token}".encode()).decode()
            count = int(os.environ.get("GIT_CONFIG_COUNT") or 0)
            self._environment |= {
                "GIT_TERMINAL_PROMPT": "0",
                "GIT_CONFIG_COUNT": str(count + 1),
                f"GIT_CONFIG_KEY_{count}": "http.extraHeader",
                f"GIT_CONFIG_VALUE_{count}": f"Authorization: Basic {secret}",
            }

    def raw(self, *args: str, given: bytes = b"") -> bytes:
        verb = next(arg for arg in args if arg != "-c" and "=" not in arg)
        try:
            done = subprocess.run(
                ["git", *args],
                cwd=self.folder,
                env=self._environment,
                input=given,
                capture_output=True,
                timeout=SECONDS,
            )
        except FileNotFoundError:
            raise CourseError("Git is not installed, or is not on the PATH.") from None
        except subprocess.TimeoutExpired:
            raise Failure(f"git {verb} took more than {SECONDS} seconds.") from None
        if done.returncode:
            said = (done.stderr or done.stdout).decode("utf-8", "replace").splitlines()
            cause = " ".join(" ".join(s for s in said if not s.startswith("hint:")).split())
            raise Failure(f"git {verb} failed: {cause[:400].rstrip('.')}.", done.returncode)
        return done.stdout

    def run(self, *args: str) -> str:
        return self.raw(*args).decode("utf-8", "replace").strip()

    def succeeds(self, *args: str) -> bool:
        try:
            self.raw(*args)
        except Failure:
            return False
        return True

    def names(self, *args: str) -> list[str]:
        """The output of a command that was given `-z`."""
        return self.raw(*args).decode("utf-8", "replace").split("\0")[:-1]

    def fetch(self, *args: str) -> bool:
        """False if the server has no such commit or branch. Any other failure is retried."""
        for tried in range(1, TRIES + 1):
            try:
                self.raw("fetch", "--quiet", "--no-tags", "--no-recurse-submodules", *args)
                break
            except Failure as failure:
                if "not our ref" in str(failure) or "find remote ref" in str(failure):
                    return False
                if tried == TRIES or not failure.status:
                    raise
                time.sleep(tried / 2)
        return True

    def fetch_commits(self, url: str, commits: Sequence[str]) -> set[str]:
        """Fetch these without their history, and return those that the server still has."""
        wanted = list(dict.fromkeys(commits))
        if not wanted or self.fetch("--depth=1", "--", url, *wanted):
            return set(wanted)
        return {commit for commit in wanted if self.fetch("--depth=1", "--", url, commit)}

    def tree(self, commit: str) -> dict[str, Entry]:
        entries = {}
        for line in self.names("ls-tree", "-r", "-l", "-z", commit):
            facts, _, path = line.partition("\t")
            mode, _, digest, size = facts.split()
            entries[path] = Entry(digest, int(size) if size.isdigit() else 0, mode[:3] == "100")
        return entries

    def read(self, entry: Entry) -> bytes:
        return self.raw("cat-file", "blob", entry.digest)


@contextlib.contextmanager
def scratch_repository(token: str) -> Iterator[Git]:
    """It is bare: a student's tree is never checked out, so no link or filter in it can act."""
    with tempfile.TemporaryDirectory(prefix="unimodal-", ignore_cleanup_errors=True) as folder:
        git = Git(Path(folder), token)
        git.run("init", "--quiet", "--bare", "--template=")
        yield git
