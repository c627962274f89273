"""What `collect` knows of a submission beyond its files, in `submitted/.collected/`."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from ..atomic import write_file
from ..course import Course
from ..errors import CourseError


@dataclass(frozen=True)
class Receipt:
    system: str = ""
    digest: str = ""  # of the files as they came, so that a repair by hand is not undone
    time: datetime | None = None  # as the download gave it
    late: bool = False  # the download says so, and gives no time
    order: int = 0  # grows from one attempt to the next, where the system numbers them


_JSON = TypeAdapter(dict[str, Receipt])


def _path(course: Course, assignment: str) -> Path:
    return course.submitted / ".collected" / f"{assignment}.json"


def load_receipts(course: Course, assignment: str) -> dict[str, Receipt]:
    """By student."""
    path = _path(course, assignment)
    try:
        return _JSON.validate_json(path.read_bytes())
    except FileNotFoundError:
        return {}
    except ValidationError:
        raise CourseError(f"{path} is damaged. Delete it, and collect the work again.") from None


def save_receipts(course: Course, assignment: str, receipts: dict[str, Receipt]) -> None:
    write_file(_path(course, assignment), _JSON.dump_json(receipts, indent=1))
