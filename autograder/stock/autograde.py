"""Make `nbgrader autograde` read, repair and mark as `autograder grade` does."""

from __future__ import annotations

import fnmatch
import json
import weakref
from collections.abc import Iterator
from pathlib import Path
from typing import Any, cast

import nbformat
from nbconvert.exporters import NotebookExporter
from nbgrader.converters import NbGraderException
from nbgrader.preprocessors import NbGraderPreprocessor

from ..course import Course
from ..errors import CourseError
from ..gradebook.access import open_gradebook, require_unlocked, writer_lock
from ..grading.job import Master, Submission
from ..grading.master import load_master
from ..grading.pool import Pool
from ..grading.store import Store
from ..grading.submissions import fingerprint, submissions


class SubmissionExporter(NotebookExporter):
    """Leaves the reading of a submission to `Mark`.

    The converter has no setting for the two things that it does before any preprocessor runs:
    it passes over files that are renamed or nested, and it copies files through links. Its
    exporter is made just before both, so this is where they are changed.
    """

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        converter = self._converter = cast(Any, self.parent)
        wanted = converter.coursedir
        self.copies: dict[str, str] = {}
        self.masters: dict[str, Master] = {}
        try:
            self.course = Course.open(Path(wanted.root))
            self.pool = Pool(self.course)
            weakref.finalize(self, self.pool.close)
            converter.assignments = dict(self._submissions(wanted))
            with open_gradebook(self.course) as gradebook:  # before --force deletes anything
                require_unlocked(gradebook)
        except CourseError as error:
            converter.log.error("%s", error)
            raise NbGraderException(str(error)) from None
        converter.init_assignment = self._begin

    def _submissions(self, wanted: Any) -> Iterator[tuple[str, list[str]]]:
        for name in fnmatch.filter(self.course.assignments, wanted.assignment_id):
            master = self.masters[name] = load_master(self.course, name)
            self.pool.try_checks(master)
            notebooks = fnmatch.filter([nb.name for nb in master.notebooks], wanted.notebook_id)
            for submission in submissions(self.course, name):
                if fnmatch.fnmatchcase(submission.student, wanted.student_id):
                    folder = Path(wanted.root, wanted.submitted_directory, submission.student, name)
                    yield str(folder), [str(folder / f"{notebook}.ipynb") for notebook in notebooks]

    def _begin(self, assignment: str, student: str) -> None:
        self.copies = {}
        if not self._converter.create_student:
            with open_gradebook(self.course) as gradebook:
                gradebook.find_student(student)

    def from_filename(self, filename: str, resources: Any = None, **kwargs: Any) -> Any:
        return self.from_notebook_node(nbformat.v4.new_notebook(), resources, **kwargs)


class Mark(NbGraderPreprocessor):
    """Stands in for `Execute` and `SaveAutoGrades`."""

    def preprocess(self, nb: Any, resources: Any) -> tuple[Any, Any]:
        exporter, keys = self.parent, resources["nbgrader"]
        if not exporter.copies:  # the first notebook of this submission
            course, master = exporter.course, exporter.masters[keys["assignment"]]
            who = (keys["student"], keys["assignment"])
            submission = Submission(*who, course.submitted.joinpath(*who))
            current = fingerprint(submission, master, course.limits.notebook_mb)
            (marked,) = exporter.pool.mark([(master, submission, current)])
            with writer_lock(course), open_gradebook(course) as gradebook:
                result = Store(course, gradebook, master).save(marked)
            for note in result.notes:
                self.log.info("%s", note)
            if result.cause:
                self.log.warning("%s needs attention: %s", result.student, result.cause)
            exporter.copies = marked.notebooks
        return nbformat.from_dict(json.loads(exporter.copies[keys["notebook"]])), resources
