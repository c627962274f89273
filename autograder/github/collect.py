"""The workflow's first job: find new pushes, and lay out those that have to be marked."""

from __future__ import annotations

import contextlib
import math
import shutil
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path

from ..course import Course
from ..gradebook.access import open_gradebook, writer_lock
from ..gradebook.marks import read_entries
from ..grading.job import Submission
from ..grading.master import load_master
from ..grading.store import is_current
from ..grading.submissions import fingerprint
from ..publishing.contents import released_assignments
from ..results import load_result
from ..term.deadlines import apply_deadlines
from ..term.schedule import Schedule
from .api import Api, Push, Repository
from .choice import Choice
from .errors import Failure, RateLimited
from .git import AT_ONCE, Git, scratch_repository
from .guard import JOB_TOKEN
from .handover import Handover, Plan, Task
from .ledger import Ledger, Version, load_ledger
from .log import Log
from .post import unposted
from .pushes import add_versions, extract, stub_digests
from .settings import GitHub, Member, members, token
from .state import catch_up

MAX_JOBS = 20  # as many as the Free plan runs at once


@dataclass
class _Found:
    ledger: Ledger
    tasks: list[list[Task]] = field(default_factory=list)  # a list for each assignment
    warnings: list[str] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)


def collect(root: Path, handover: Handover, log: Log) -> tuple[int, bool]:
    """Returns the number of marking jobs, and whether the last job has anything to do."""
    catch_up(Git(root, token(JOB_TOKEN)))
    course = Course.open(root)
    settings, plan = GitHub.of(course), Plan(datetime.now(UTC))
    with Api(token()) as api, ThreadPoolExecutor(AT_ONCE) as threads:
        collector = _Collector(course, handover, api.token, log)
        repositories = api.repositories(settings.organisation)
        reading: dict[str, Future[_Found]] = {}
        for member in collector.members:
            before = load_ledger(course, member.student)
            plan.based_on[member.student] = before.digest()
            try:
                repo = _private_repository(member, repositories)
                ledger = before if before.repository == repo.id else Ledger(repo.id)
                pushes = api.pushes(repo, ledger.last_push)
            except Failure as failure:
                log.warn(member.student, str(failure))
            except RateLimited as limit:
                log.warn(f"From {member.student} on", f"{limit} The next run does the rest.")
                break
            else:
                job = (member.student, repo, ledger, pushes)
                reading[member.student] = threads.submit(collector.read, *job)

    groups: list[list[Task]] = []
    for student, future in reading.items():
        try:
            found = future.result()
        except (Failure, OSError) as failure:
            log.warn(student, f"{failure} The next run will try again.")
            continue
        for line in found.lines:
            log.say(f"{student}: {line}")
        for warning in found.warnings:
            log.warn(student, warning)
        plan.ledgers[student] = found.ledger
        groups += found.tasks
    plan.shards = _shared_out(groups, settings.submissions_per_job)
    handover.save_plan(plan)
    log.say(f"Repositories read: {len(plan.ledgers)}. Submissions to mark: {len(groups)}.")

    news = any(ledger.digest() != plan.based_on[s] for s, ledger in plan.ledgers.items())
    untold = any(unposted(course, plan, again=False))
    return len(plan.shards), bool(groups) or news or collector.penalties_changed or untold


def _private_repository(member: Member, repositories: dict[str, Repository]) -> Repository:
    if (repo := repositories.get(member.repository)) is None:
        raise Failure(
            f"{member.repository} does not exist, or the token can't see it. "
            "`autograder github deliver` creates it."
        )
    if not repo.private:
        raise Failure(f"{repo.name} is not private. It will be graded once it is.")
    return repo


def _shared_out(groups: list[list[Task]], per_job: int) -> list[list[Task]]:
    """The versions of one student's assignment stay together."""
    jobs = min(math.ceil(len(groups) / per_job), MAX_JOBS)
    groups = sorted(groups, key=lambda group: (group[0].assignment, group[0].student))
    return [[task for group in groups[job::jobs] for task in group] for job in range(jobs)]


class _Collector:
    def __init__(self, course: Course, handover: Handover, token: str, log: Log) -> None:
        self._course, self._handover, self._token = course, handover, token
        self._limits, self._schedule = course.limits, Schedule.of(course)
        self._masters = {name: load_master(course, name) for name in released_assignments(course)}
        self._stubs = stub_digests(course)
        with writer_lock(course), open_gradebook(course) as gradebook:
            self.members = members(course, gradebook, log)
            before = {name: read_entries(gradebook, name) for name in self._masters}
            for name in self._masters:
                apply_deadlines(course, gradebook, name)
            self._entries = {name: read_entries(gradebook, name) for name in self._masters}
        self.penalties_changed = before != self._entries

    def read(self, student: str, repo: Repository, ledger: Ledger, pushes: list[Push]) -> _Found:
        """This runs in a thread."""
        found = _Found(ledger)
        if not pushes and ledger.last_push is None:
            found.warnings.append(f"{repo.name} is empty. `autograder github deliver` fills it.")
        stale = {name for name in self._masters if not self._is_current(student, name, ledger)}
        if not pushes and not any(self._wanted(student, n, ledger, stale) for n in self._masters):
            return found
        with scratch_repository(self._token) as git:
            fetched = git.fetch_commits(repo.url, [push.commit for push in pushes])
            for push in pushes:
                when = f"{self._schedule.local(push.time):%Y-%m-%d %H:%M %Z}"
                if push.commit not in fetched:
                    found.warnings.append(_gone(push.commit, when))
                elif push.forced:
                    found.lines.append(f"force push at {when}. Earlier pushes still count.")
                ledger.last_push = push.id
            add_versions(ledger, git, [p for p in pushes if p.commit in fetched], self._stubs)
            for name in self._masters:
                wanted = self._wanted(student, name, ledger, stale)
                tasks = [Task(student, name, version.push, on_time) for version, on_time in wanted]
                laid_out = [t for t in tasks if self._lay_out(t, git, repo, fetched, found)]
                found.tasks += [laid_out] if laid_out else []
        return found

    def _is_current(self, student: str, name: str, ledger: Ledger) -> bool:
        """Do the gradebook and `autograded/` hold the truth about the stored version?"""
        stored, master = ledger.stored_version(name), self._masters[name]
        if stored is None or not (result := load_result(self._course, student, name)):
            return False
        submission = Submission(student, name, self._course.submitted / student / name)
        now = fingerprint(submission, master, self._limits.notebook_mb)
        if not is_current(self._course, result, now, self._entries[name].get(student)):
            return False
        stored.learn(result, master.fingerprint)  # the instructor may have graded it since
        return True

    def _wanted(
        self, student: str, name: str, ledger: Ledger, stale: set[str]
    ) -> Sequence[tuple[Version, bool]]:
        choice = Choice(ledger.versions.get(name, []), self._masters[name], self._schedule, student)
        wanted = [(version, True) for version in choice.unmarked_on_time()]
        wanted += [(version, False) for version in choice.unmarked_late()]
        chosen = choice.chosen()
        if chosen and (chosen is not ledger.stored_version(name) or name in stale):
            wanted.append((chosen, False))
        return wanted

    def _lay_out(
        self, task: Task, git: Git, repo: Repository, fetched: set[str], found: _Found
    ) -> bool:
        folder = self._handover.folder(task)
        version = found.ledger.version(task.assignment, task.push)
        assert version is not None
        if version is found.ledger.stored_version(task.assignment):
            # Our own copy outlives a force push, and holds any repair that the instructor made.
            with contextlib.suppress(FileNotFoundError):
                kept = self._course.submitted / task.student / task.assignment
                shutil.copytree(kept, folder, ignore=shutil.ignore_patterns(".*"))
                return True
        if version.commit not in fetched and not git.fetch_commits(repo.url, [version.commit]):
            version.outcome = "lost"
            found.warnings.append(_gone(version.commit, f"{version.time:%Y-%m-%d %H:%M} UTC"))
            return False
        if left_out := extract(git, version, task.assignment, folder, self._limits):
            found.warnings.append(
                f"{task.assignment} has files too large, too many or too deep to be taken: "
                f"{', '.join(left_out[:5])[:300]}."
            )
        return True


def _gone(commit: str, when: str) -> str:
    return f"commit {commit[:7]}, pushed at {when}, has gone after a force push and is left out."
