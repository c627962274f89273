"""Give each student on the roster a private repository, an invitation and what is released."""

from __future__ import annotations

import time
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import PurePosixPath

from ..course import SETTINGS_FILE, Course
from ..errors import CourseError
from ..gradebook.access import open_gradebook
from ..public.releases import WORK
from ..publishing.contents import student_files
from ..publishing.update import KIT, MANIFEST, Update, plan_update
from .api import Api, Repository
from .errors import Failure, RateLimited
from .git import AT_ONCE, AUTHOR, TRIES, Entry, Git, scratch_repository
from .log import Log
from .settings import NOT_CONFIGURED, GitHub, Member, members, token

_STARTER_FILES = {"README.md", "LICENSE", ".gitignore"}  # all that GitHub's own form can add


def deliver(course: Course, log: Log, dry_run: bool = False) -> None:
    if not (organisation := GitHub.of(course).organisation):
        raise CourseError(NOT_CONFIGURED)
    with Api(token()) as api:
        with open_gradebook(course) as gradebook:
            everyone = members(course, gradebook, log)
        delivery = _Delivery(api, organisation, student_files(course), log, dry_run)
        delivery.serve(everyone)
    counts = f"Up to date already: {delivery.unchanged} of {len(everyone)}."
    log.say(f"{counts} This was a dry run, and changed nothing." if dry_run else counts)


class _Delivery:
    def __init__(
        self, api: Api, organisation: str, files: Mapping[str, bytes], log: Log, dry_run: bool
    ) -> None:
        self._api, self._organisation, self._files = api, organisation, files
        self._log, self._dry_run = log, dry_run
        self._existing = api.repositories(organisation)
        self.unchanged = 0

    def serve(self, everyone: list[Member]) -> None:
        """Git's work is done for several at once. GitHub asks that API requests go one by one."""
        with ThreadPoolExecutor(AT_ONCE) as threads:
            sent = {
                member: threads.submit(self._send, self._existing[member.repository])
                for member in everyone
                if member.repository in self._existing
            }
            try:
                for member in everyone:
                    try:
                        self._serve(member, sent[member].result() if member in sent else None)
                    except Failure as failure:
                        self._log.warn(member.student, str(failure))
            except RateLimited as limit:
                raise CourseError(f"{limit} Run this again in an hour to do the rest.") from None
            finally:
                threads.shutdown(cancel_futures=True)

    def _serve(self, member: Member, update: Update | None) -> None:
        repo, steps = self._existing.get(member.repository), []
        if update is None:
            if not self._api.has_user(member.username):
                raise Failure(f"GitHub has no user {member.username}. Correct the roster.")
            steps.append(f"create {self._organisation}/{member.repository}")
            if self._dry_run:
                update = _plan(None, {}, self._files)
            else:
                repo = self._api.create(self._organisation, member.repository)
                update = self._send(repo)
        if update.write or update.remove:
            steps.append(_subject(update).replace("Deliver", "deliver").replace("Update", "update"))
        if repo is None or self._api.invite(repo, member.username, self._dry_run):
            steps.append(f"invite {member.username}")
        if steps:
            verb = "would" if self._dry_run else "done:"
            self._log.say(f"{member.student}: {verb} {'; '.join(steps)}.")
        self.unchanged += not steps

    def _send(self, repo: Repository) -> Update:
        """One commit on top of the student's own. It is never forced, so it can undo nothing."""
        if not repo.private:
            raise Failure(f"{repo.name} is not private, so nothing was sent. Make it private.")
        ref = f"refs/heads/{repo.branch}"
        with scratch_repository(self._api.token) as git:
            for tried in range(1, TRIES + 1):
                has_commits = git.fetch("--depth=1", "--", repo.url, ref)
                parent = git.run("rev-parse", "FETCH_HEAD") if has_commits else ""
                tree = git.tree(parent) if parent else {}
                _require_student_repository(repo, tree)
                update = _plan(git, tree, self._files)
                if self._dry_run or not (update.write or update.remove):
                    break
                git.raw("fast-import", "--quiet", "--force", given=_commit(update, parent))
                try:
                    git.run("push", "--quiet", "--", repo.url, f"refs/heads/delivery:{ref}")
                    break
                except Failure:  # perhaps the student has just pushed
                    if tried == TRIES:
                        raise
        return update


def _require_student_repository(repo: Repository, tree: Mapping[str, Entry]) -> None:
    """A username can happen to complete the name of some other repository, even the course's."""
    is_course = SETTINGS_FILE in tree and any(p.startswith("autograder/hidden/") for p in tree)
    has_kit = any(path.startswith((f"{KIT}/", f"{WORK}/")) for path in tree)
    if is_course or not (has_kit or tree.keys() <= _STARTER_FILES):
        raise Failure(
            f"{repo.name} exists but is not a student's repository, so nobody was invited to it. "
            "Rename it, or change c.GitHub.prefix."
        )


def _plan(git: Git | None, tree: Mapping[str, Entry], files: Mapping[str, bytes]) -> Update:
    folders = {str(folder) for path in tree for folder in PurePosixPath(path).parents}

    def present(name: str) -> set[str]:
        if name in folders or any(str(above) in tree for above in PurePosixPath(name).parents):
            return {"not a plain file"}
        return {tree[name].digest} if name in tree else set()

    manifest = git.read(tree[MANIFEST]) if git and MANIFEST in tree else b""
    return plan_update(files, manifest, present, refresh_stubs=False)


def _subject(update: Update) -> str:
    return f"Deliver {', '.join(update.added)}" if update.added else "Update the course's kit"


def _commit(update: Update, parent: str) -> bytes:
    """In the language of `git fast-import`. `[skip ci]` saves a billed minute for each student."""

    def data(content: bytes) -> bytes:
        return b"data %d\n%b\n" % (len(content), content)

    def quoted(name: str) -> str:
        return '"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"'

    committer = f"{AUTHOR[0]} <{AUTHOR[1]}> {int(time.time())} +0000"
    parts = [
        f"commit refs/heads/delivery\ncommitter {committer}\n".encode(),
        data(f"{_subject(update)}\n\n[skip ci]\n".encode()),
        f"from {parent}\n".encode() if parent else b"",
        *(f"D {quoted(name)}\n".encode() for name in update.remove),
    ]
    for name, content in update.write.items():
        parts += [f"M 100644 inline {quoted(name)}\n".encode(), data(content)]
    return b"".join(parts)
