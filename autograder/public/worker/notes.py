"""Tell the student which of their cells failed or were stopped."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ..limits import Limits
from ..notebook.plan import Step
from .session import CellRun

MAX_NOTES = 12


def describe_stop(limit: str, limits: Limits) -> str:
    return {
        "time": "did not finish within the time limit",
        "memory": f"used more than {limits.memory_mb} MB of memory",
        "files": f"wrote more than {limits.files_mb} MB of files",
        "processes": f"started more than {limits.processes} processes",
    }.get(limit, "ended the Python process")


def run_notes(steps: Sequence[Step], runs: Mapping[int, CellRun], limits: Limits) -> list[str]:
    """What comes after a test cell may have seen its source, so no message of it is quoted."""
    notes = []
    quotable = True
    for step in steps:
        run = runs[step.slot]
        quotable = quotable and step.role != "test"
        if run.stopped:
            what = describe_stop(run.stopped, limits)
            notes.append(f"A statement in {step.label} {what}, and was left out.")
        if step.role not in ("scratch", "answer", "locked"):
            continue
        if errors := [e for e in run.errors if e.types[0] != "NotImplementedError"]:
            detail = f"{errors[0].types[0]}: {errors[0].message}".removesuffix(": ")
            what = f"raised {detail.rstrip('.')}" if quotable else "raised an error"
            if quotable and detail == "EOFError: EOF when reading a line":
                what = "asked for input, and nobody is there to type during marking"
            notes.append(f"A statement in {step.label} {what}. The rest was still run.")
        if "\n[output cut: " in run.printed:
            notes.append(f"The output of {step.label} was cut short.")
    if len(notes) > MAX_NOTES:
        return [*notes[:MAX_NOTES], f"There are {len(notes) - MAX_NOTES} more notes like these."]
    return notes
