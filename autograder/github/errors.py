"""Failures that end less than the whole command."""

from ..errors import CourseError


class Failure(CourseError):
    """GitHub or Git did not do one thing. The other students are not affected."""

    def __init__(self, message: str, status: int = 0) -> None:
        super().__init__(message)
        self.status = status


class RateLimited(CourseError):
    """GitHub wants a longer pause than is worth waiting for. The next run does the rest."""
