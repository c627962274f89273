"""The one error that users see."""


class CourseError(Exception):
    """One line that names the cause and the next step. It is shown without a traceback."""
