"""The few things that we ask of GitHub's API. Each can be repeated, and so can be retried whole."""

from __future__ import annotations

import functools
import os
import time
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Concatenate, Literal, ParamSpec, Self, TypeVar

import githubkit
from githubkit.exception import RateLimitExceeded, RequestError, RequestFailed

from ..errors import CourseError
from .errors import Failure, RateLimited

P = ParamSpec("P")
T = TypeVar("T")
State = Literal["error", "failure", "success"]

TRIES = 4
LONGEST_WAIT = 120  # seconds; a runner's minutes are paid for, and the next run carries on
# GitHub allows 80 requests that create something in a minute, and 500 in an hour.
WRITES_A_MINUTE = 75
WRITES_A_RUN = 480
_PUSHES = {"push", "force_push", "branch_creation", "pr_merge", "merge_queue_merge"}


@dataclass(frozen=True)
class Repository:
    id: int
    owner: str
    name: str
    url: str
    branch: str
    private: bool  # an enterprise's internal repository is not


@dataclass(frozen=True)
class Push:
    id: int
    commit: str
    time: datetime  # the server's
    forced: bool


def _retried(method: Callable[Concatenate[Api, P], T]) -> Callable[Concatenate[Api, P], T]:
    """A reply can be lost after GitHub has acted, so a retry starts again by looking."""

    @functools.wraps(method)
    def attempt(api: Api, /, *args: P.args, **kwargs: P.kwargs) -> T:
        for tried in range(1, TRIES):
            try:
                return method(api, *args, **kwargs)
            except RequestError as error:
                if (wait := _wait(error, tried)) is None or wait > LONGEST_WAIT:
                    raise _explained(error) from None
                api.pause(wait)
        try:
            return method(api, *args, **kwargs)
        except RequestError as error:
            raise _explained(error) from None

    return attempt


def _wait(error: RequestError[Any], tried: int) -> float | None:
    if isinstance(error, RateLimitExceeded):
        return error.retry_after.total_seconds() + 1
    if _is_rate_limit(error):
        return 60.0 * tried  # GitHub's advice where it names no time
    refused = isinstance(error, RequestFailed) and error.response.status_code < 500
    return None if refused else float(tried**2)


def _is_rate_limit(error: RequestError[Any]) -> bool:
    return isinstance(error, RateLimitExceeded) or (
        isinstance(error, RequestFailed)
        and (error.response.status_code == 429 or "rate limit" in _message(error).lower())
    )


def _message(error: RequestFailed) -> str:
    try:
        reply = error.response.json()
        details = [one["message"] for one in reply.get("errors", []) if "message" in one]
        return " ".join([reply["message"], *details])[:300].rstrip(".")
    except (ValueError, LookupError, TypeError, AttributeError):
        return "no reason given"


def _explained(error: RequestError[Any]) -> CourseError:
    if _is_rate_limit(error):
        return RateLimited("GitHub's rate limit has been reached.")
    if not isinstance(error, RequestFailed):
        return Failure(f"GitHub did not answer ({type(error.exc).__name__}).")
    if (status := error.response.status_code) == 401:
        return CourseError("GitHub rejects the token. It may have expired: see docs/github.md.")
    request = f"{error.request.method} {error.request.url.path}"
    return Failure(f"GitHub answered {status} to {request}: {_message(error)}.", status)


def _repository(reply: Any) -> Repository:
    private = reply["private"] and reply.get("visibility", "private") == "private"
    place = reply["owner"]["login"], reply["name"], reply["clone_url"]
    return Repository(reply["id"], *place, reply.get("default_branch") or "main", private)


class Api:
    pause = staticmethod(time.sleep)

    def __init__(self, token: str) -> None:
        self.token = token
        url = os.environ.get("GITHUB_API_URL")
        self._github = githubkit.GitHub(
            token, base_url=url, timeout=30, http_cache=False, auto_retry=False
        )
        self._repos = self._github.rest.repos
        self._writes: deque[float] = deque(maxlen=WRITES_A_MINUTE)
        self._written = 0

    def __enter__(self) -> Self:
        self._github.__enter__()
        return self

    def __exit__(self, *_: object) -> None:
        self._github.__exit__()

    def _pages(self, request: Any, *args: str, **options: str) -> Iterator[Any]:
        """Plain JSON, since a field that we never read must not be able to fail a run."""
        paginate: Any = self._github.rest.paginate
        return paginate(request, lambda reply: reply.json(), *args, per_page=100, **options)

    def _pace(self) -> None:
        if self._written >= WRITES_A_RUN:
            raise RateLimited("GitHub's hourly limit on new content has been reached.")
        if len(self._writes) == WRITES_A_MINUTE:
            self.pause(max(0.0, self._writes[0] + 60 - time.monotonic()))
        self._writes.append(time.monotonic())
        self._written += 1

    @staticmethod
    def _found(request: Any, *args: str) -> Any:
        try:
            return request(*args)
        except RequestFailed as error:
            if error.response.status_code != 404:
                raise
            return None

    @_retried
    def repository(self, owner: str, name: str) -> Repository:
        return _repository(self._repos.get(owner, name).json())

    @_retried
    def repositories(self, organisation: str) -> dict[str, Repository]:
        """By name, in lower case."""
        replies = self._pages(self._repos.list_for_org, organisation, sort="full_name")
        return {reply["name"].lower(): _repository(reply) for reply in replies}

    @_retried
    def has_user(self, username: str) -> bool:
        return self._found(self._github.rest.users.get_by_username, username) is not None

    @_retried
    def create(self, organisation: str, name: str) -> Repository:
        if (reply := self._found(self._repos.get, organisation, name)) is None:
            self._pace()
            reply = self._repos.create_in_org(organisation, name=name, private=True, has_wiki=False)
        return _repository(reply.json())

    @_retried
    def invite(self, repo: Repository, username: str, dry_run: bool) -> bool:
        """Was an invitation needed? One that has expired is sent again."""
        where = repo.owner, repo.name
        if self._found(self._repos.check_collaborator, *where, username) is not None:
            return False
        for sent in list(self._pages(self._repos.list_invitations, *where)):
            if sent["invitee"] and sent["invitee"]["login"].lower() == username.lower():
                if not sent.get("expired"):
                    return False
                if not dry_run:
                    self._repos.delete_invitation(*where, sent["id"])
        if not dry_run:
            self._pace()
            self._repos.add_collaborator(*where, username, permission="push")
        return True

    @_retried
    def pushes(self, repo: Repository, after: int | None) -> list[Push]:
        """Those to the default branch since the push with this id, oldest first."""
        pushes = []
        ref = f"refs/heads/{repo.branch}"
        for one in self._pages(self._repos.list_activities, repo.owner, repo.name, ref=ref):
            if one["id"] == after:
                break
            if one["activity_type"] in _PUSHES:
                time = datetime.fromisoformat(one["timestamp"])
                forced = one["activity_type"] == "force_push"
                pushes.append(Push(one["id"], one["after"], time, forced))
        return pushes[::-1]

    @_retried
    def set_status(
        self, repo: Repository, commit: str, context: str, state: State, description: str
    ) -> None:
        where = repo.owner, repo.name, commit
        statuses = self._pages(self._repos.list_commit_statuses_for_ref, *where)
        latest = next((status for status in statuses if status["context"] == context), None)
        if not latest or (latest["state"], latest["description"]) != (state, description):
            self._pace()
            self._repos.create_commit_status(
                *where, state=state, context=context, description=description
            )

    @_retried
    def set_comment(self, repo: Repository, commit: str, marker: str, body: str) -> None:
        """Write or rewrite our one comment, which starts with `marker`."""
        where = repo.owner, repo.name
        for comment in self._pages(self._repos.list_comments_for_commit, *where, commit):
            if comment["body"].startswith(marker) and self._is_ours(comment["user"]):
                if comment["body"].strip() != body.strip():
                    self._pace()
                    self._repos.update_commit_comment(*where, comment["id"], body=body)
                return
        self._pace()
        self._repos.create_commit_comment(*where, commit, body=body)

    def _is_ours(self, author: Any) -> bool:
        """A student can copy the marker, but can't be an app or the token's owner."""
        return bool(author) and (author["type"] == "Bot" or author["id"] == self._user)

    @functools.cached_property
    def _user(self) -> int:
        return int(self._github.rest.users.get_authenticated().json()["id"])
