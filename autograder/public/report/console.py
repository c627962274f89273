"""The visible checks as plain text, for a terminal or a log."""

from __future__ import annotations

from collections.abc import Sequence

from ..kit.verdict_text import VISIBLE_ONLY, tally, verdict_text
from ..notebook.find import printable
from ..visible import Checked
from .markdown import wrapped


def outcome(checked: Checked) -> str:
    if checked.verdict:
        return tally(checked.verdict)
    return "could not be checked" if checked.fault else "not started"


def checked_text(checked: Checked) -> str:
    lines = [f"{checked.title}: {outcome(checked)}"]
    if checked.verdict:
        table = verdict_text(checked.title, checked.verdict).split("\n")
        lines = [printable(line) for line in table if line != VISIBLE_ONLY]
    if checked.fault:
        lines.append(wrapped(f"[{checked.fault.code}] {checked.fault}", "  "))
    lines += [wrapped(f"[{one.code}] {one}", "  Warning: ") for one in checked.warnings]
    lines += [wrapped(note, "  Note: ") for note in checked.notes]
    return "\n".join(lines)


def closing_text(results: Sequence[Checked]) -> str:
    failed = sum(checked.failed for checked in results)
    passed = sum(bool(checked.verdict) and not checked.failed for checked in results)
    counts = f"{passed} passed, {failed} failed, {len(results) - passed - failed} not started."
    return f"\n{counts}\n{VISIBLE_ONLY}"
