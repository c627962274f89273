"""Talk to a GitHub Actions runner, without letting a student's text do the same."""

from __future__ import annotations

import contextlib
import os
import secrets
import sys
from collections.abc import Iterator
from pathlib import Path

MAX_MESSAGE = 4000  # GitHub cuts an annotation at 4,096 characters
MAX_OF_A_LEVEL = 10  # GitHub shows no more errors, or warnings, for one step
MAX_SUMMARY = 1_000_000  # bytes; GitHub silently drops a step's summary of over 1 MiB


def running() -> bool:
    return os.environ.get("GITHUB_ACTIONS") == "true"


@contextlib.contextmanager
def shielded() -> Iterator[None]:
    """The runner obeys no command in what is printed to standard output meanwhile."""
    if not running():
        yield
        return
    token = secrets.token_hex(16)
    print(f"::stop-commands::{token}", flush=True)
    try:
        yield
    finally:
        sys.stderr.flush()
        print(f"::{token}::", flush=True)


def annotation(level: str, message: str, **properties: object) -> str:
    """The line that makes an `error`, a `warning` or a `notice`."""
    listed = ",".join(
        f"{name}={_escaped(str(value)).replace(':', '%3A').replace(',', '%2C')}"
        for name, value in properties.items()
    )
    return f"::{level}{' ' * bool(listed)}{listed}::{_escaped(message[:MAX_MESSAGE])}"


def add_to_summary(markdown: str) -> None:
    if path := os.environ.get("GITHUB_STEP_SUMMARY"):
        data = markdown.encode("utf-8", "replace")
        if len(data) > MAX_SUMMARY:
            data = data[:MAX_SUMMARY].rpartition(b"\n")[0] + b"\n\nThe rest is in the log."
        with Path(path).open("ab") as file:
            file.write(data + b"\n")


def set_outputs(**values: str) -> None:
    """Each value is one line of our own."""
    if path := os.environ.get("GITHUB_OUTPUT"):
        with Path(path).open("a", encoding="utf-8") as file:
            file.writelines(f"{name}={value}\n" for name, value in values.items())


def _escaped(text: str) -> str:
    text = text.replace("##[", "## [")  # the older form of a command, obeyed anywhere in a line
    return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A")
