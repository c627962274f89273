"""Make `nbgrader autograde` charge the same late penalties as `autograder grade`."""

from __future__ import annotations

from pathlib import Path
from typing import Any, cast

from nbgrader.plugins import LateSubmissionPlugin
from nbgrader.preprocessors import NbGraderPreprocessor

from ..course import Course
from ..gradebook.access import open_gradebook, writer_lock
from ..term.deadlines import apply_deadlines
from ..term.receipts import load_receipts


def course_of(configurable: Any) -> Course:
    """The course of the nbgrader command that this plugin or preprocessor serves."""
    while not hasattr(configurable, "coursedir"):
        configurable = configurable.parent
    return Course.open(Path(configurable.coursedir.root))


def _charge(course: Course, assignment: str, student: str) -> dict[str, float]:
    with writer_lock(course), open_gradebook(course) as gradebook:
        late = apply_deadlines(course, gradebook, assignment, student)
    return late[student].penalties if late else {}


class PenaltyPerDay(LateSubmissionPlugin):
    """The plugin of `AssignLatePenalties`.

    That step makes a plugin for each notebook, and asks it for a penalty only if the gradebook's
    due date has passed. So the due date is stored here, before the step looks.
    """

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        step = cast(Any, self.parent)
        penalties = _charge(course_of(step), step.assignment_id, step.student_id)
        self._penalty = penalties.get(step.notebook_id)

    def late_submission_penalty(
        self, student_id: str, score: float, total_seconds_late: float
    ) -> float | None:
        return self._penalty or None


class ChargeUndated(NbGraderPreprocessor):
    """Follows `AssignLatePenalties`, which forgives work that is known to be late but undated."""

    def preprocess(self, nb: Any, resources: Any) -> tuple[Any, Any]:
        course, keys = course_of(self), resources["nbgrader"]
        receipt = load_receipts(course, keys["assignment"]).get(keys["student"])
        if receipt and receipt.late:
            _charge(course, keys["assignment"], keys["student"])
        return nb, resources
