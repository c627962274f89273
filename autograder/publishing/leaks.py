"""A second guard, for what the allow-list can't see: a secret inside a file that is allowed."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from ..course import Course, Unimodal
from ..errors import CourseError
from ..public.notebook.cell import squeezed
from ..public.notebook.read import Unreadable, read_notebook
from ..public.releases import PRISTINE, WORK
from .update import KIT

# Less than this could be there by chance: a line or two of code, or a number of a few digits.
MIN_SECRET_CHARACTERS = 120
MIN_SEED_DIGITS = 7

_REGION = re.compile(r"BEGIN SOLUTION.*\n((?s:.*?))\n.*END SOLUTION")
_MARKER = re.compile(r"BEGIN (?:SOLUTION|HIDDEN TESTS|MARK SCHEME)")


def refuse_leaks(course: Course, files: Mapping[str, bytes]) -> None:
    secrets = dict(_secrets(course))
    for name, content in files.items():
        if name.startswith(f"{KIT}/{PRISTINE}/"):  # each is a copy of one in the work folder
            continue
        text = _text(content) if name.endswith(".ipynb") else content.decode("utf-8", "replace")
        compact = squeezed(text)
        found = [what for secret, what in secrets.items() if secret in compact]
        if name.startswith(f"{WORK}/") and (marker := _MARKER.search(text)):
            found.append(f"a part marked “{marker[0]}”")
        if found:
            origin = re.sub(f"^{WORK}/", f"{course.source.name}/", name)
            raise CourseError(
                f"Nothing was published: {origin} would give students {found[0]}. "
                "Take that out, or move the file elsewhere."
            )


def _secrets(course: Course) -> Iterator[tuple[str, str]]:
    """Each without its white space, and what to call it."""
    if len(seed := str(course.settings(Unimodal).seed)) >= MIN_SEED_DIGITS:
        yield seed, "the course's seed"
    for path in sorted(course.source.glob("*/*.ipynb")):
        for region in _REGION.findall(_text(path.read_bytes())):
            if len(secret := squeezed(region)) >= MIN_SECRET_CHARACTERS:
                yield secret, f"a model answer of {path.parent.name}"
    for path in sorted(course.hidden_checks.glob("*.py")):
        if len(secret := squeezed(path.read_text("utf-8", "replace"))) >= MIN_SECRET_CHARACTERS:
            yield secret, f"the hidden checks' {path.name}"


def _text(notebook: bytes) -> str:
    try:
        return "\n".join(cell.source for cell in read_notebook(notebook).versions[0])
    except Unreadable:
        return notebook.decode("utf-8", "replace")
