"""A stand-in for GitHub on the loopback: its API, over local bare repositories.

Every reply is validated against githubkit's models, which come from GitHub's own description.
"""

import itertools
import json
import re
import subprocess
import threading
import typing
from dataclasses import dataclass, field
from datetime import datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qsl, urlencode, urlsplit

from githubkit_schemas.latest import models
from pydantic import BaseModel

ORGANISATION = "maths"
COURSE_TOKEN, JOB_TOKEN = "course-token-4f9c1d", "job-token-77ab20"
PAGE = 3  # whatever is asked for, so that a small class needs paging too
OWNER = {"login": "instructor", "id": 1, "type": "User"}

# The server dates each push, by the file `clock` if a test has set one.
_HOOK = """#!/bin/sh
while read old new ref; do
  kind=force_push
  case $old in *[!0]*) git merge-base --is-ancestor $old $new 2>/dev/null && kind=push;;
    *) kind=branch_creation;; esac
  case $new in *[!0]*) ;; *) kind=branch_deletion;; esac
  echo "$old $new $ref $kind $(cat ../clock 2>/dev/null || date -u +%FT%TZ)" >> activity
done
"""
_BLANKS = {str: "x", int: 0, bool: False, datetime: "2026-01-01T00:00:00Z"}


def _blank(kind):
    options = typing.get_args(kind)
    if typing.get_origin(kind) is typing.Literal:
        return options[0]
    if options:
        return None if type(None) in options else _blank(options[0])
    return _filled(kind, {}) if issubclass(kind, BaseModel) else _BLANKS[kind]


def _filled(model, given):
    fields = model.model_fields.items()
    return {f.alias or n: _blank(f.annotation) for n, f in fields if f.is_required()} | given


def valid(model, **given):
    """A reply with these values, and blanks for the other fields that the schema requires."""
    assert given.keys() <= model.model_fields.keys()
    reply = _filled(model, given)
    model.model_validate_json(json.dumps(reply), strict=True)
    return reply


def _user(**given):
    return valid(models.SimpleUser, **given)


def git(folder, *args, **options):
    who = ("-c", "user.name=Test", "-c", "user.email=test@example.invalid")
    done = subprocess.run(
        ["git", *who, *map(str, args)], cwd=folder, capture_output=True, text=True, **options
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


class Refusal(Exception):
    def __init__(self, status, message, **headers):
        self.status, self.message = status, message
        self.headers = {name.replace("_", "-"): value for name, value in headers.items()}


@dataclass
class Repo:
    id: int
    path: Path
    visibility: str = "private"
    comments_allowed: bool = True
    collaborators: set = field(default_factory=set)
    invitations: list = field(default_factory=list)
    statuses: list = field(default_factory=list)  # (commit, reply)
    comments: list = field(default_factory=list)

    def reply(self, model=models.FullRepository):
        return valid(
            model,
            id=self.id,
            name=self.path.stem,
            owner=_user(login=ORGANISATION),
            private=self.visibility != "public",
            visibility=self.visibility,
            default_branch="main",
            clone_url=self.path.as_uri(),
        )


class StandIn:
    def __init__(self, root):
        self.root = Path(root)
        self.root.mkdir(parents=True)
        self.repos, self.unknown_users = {}, set()
        self.requests = []  # (method and path, Authorization)
        self._faults, self._ids = [], itertools.count(100)
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.standin = self
        self.url = f"http://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()

    def close(self):
        self._server.shutdown()
        self._server.server_close()

    @property
    def writes(self):
        return [request for request, _ in self.requests if not request.startswith("GET")]

    def set_clock(self, time):
        (self.root / "clock").write_text(time)

    def fail(self, pattern, refusal, times=1, after_acting=False):
        """Refuse the next requests that match. `after_acting` loses only the reply."""
        self._faults += [(pattern, refusal, after_acting)] * times

    def create(self, name):
        path = self.root / f"{name}.git"
        git(self.root, "init", "-q", "--bare", "--template=", "-b", "main", path)
        git(path, "config", "uploadpack.allowAnySHA1InWant", "true")
        (path / "hooks").mkdir()
        (path / "hooks" / "post-receive").write_text(_HOOK)
        (path / "hooks" / "post-receive").chmod(0o755)
        self.repos[name] = Repo(next(self._ids), path)
        return self.repos[name]

    def answer(self, request, query, body, authorization):
        self.requests.append((request, authorization))
        token = authorization.split(" ")[-1]
        if token not in (COURSE_TOKEN, JOB_TOKEN):
            raise Refusal(401, "Bad credentials")
        if token == JOB_TOKEN and request != f"GET /repos/{ORGANISATION}/course":
            raise Refusal(404, "Not Found")
        fault = next((one for one in self._faults if re.search(one[0], request)), None)
        if fault:
            self._faults.remove(fault)
            if fault[2]:
                self._route(request, query, body)
            raise fault[1]
        return self._route(request, query, body)

    def _route(self, request, query, body):
        method, *parts = request.replace(" ", "", 1).split("/")
        match method, parts:
            case "GET", ["user"]:
                return 200, valid(models.PublicUser, **OWNER)
            case "GET", ["users", name] if name not in self.unknown_users:
                return 200, valid(models.PublicUser, login=name)
            case "GET", ["orgs", owner, "repos"] if owner == ORGANISATION:
                return 200, [repo.reply(models.MinimalRepository) for repo in self.repos.values()]
            case "POST", ["orgs", owner, "repos"] if owner == ORGANISATION:
                if body["name"] in self.repos:
                    raise Refusal(422, "Repository creation failed.")
                repo = self.create(body["name"])
                repo.visibility = "private" if body.get("private") else "public"
                return 201, repo.reply()
            case _, ["repos", owner, name, *rest] if owner == ORGANISATION and name in self.repos:
                return self._in_repo(self.repos[name], method, rest, query, body)
        raise Refusal(404, "Not Found")

    def _in_repo(self, repo, method, parts, query, body):
        match method, parts:
            case "GET", []:
                return 200, repo.reply()
            case "GET", ["activity"]:
                return 200, [one for one in _activity(repo) if one["ref"] == query["ref"]]
            case "GET", ["collaborators", name] if name in repo.collaborators:
                return 204, None
            case "PUT", ["collaborators", name]:
                invitation = valid(
                    models.RepositoryInvitation,
                    id=next(self._ids),
                    invitee=_user(login=name),
                    permissions={"push": "write"}[body["permission"]],
                    expired=False,
                )
                repo.invitations.append(invitation)
                return 201, invitation
            case "GET", ["invitations"]:
                return 200, repo.invitations
            case "DELETE", ["invitations", number]:
                repo.invitations = [one for one in repo.invitations if one["id"] != int(number)]
                return 204, None
            case "GET", ["commits", commit, "statuses"]:
                return 200, [reply for sha, reply in reversed(repo.statuses) if sha == commit]
            case "POST", ["statuses", commit]:
                found = subprocess.run(["git", "cat-file", "-e", commit], cwd=repo.path)
                if found.returncode or len(body["description"]) > 140:
                    raise Refusal(422, "Validation Failed")
                repo.statuses.append((commit, valid(models.Status, **body)))
                return 201, repo.statuses[-1][1]
            case "GET", ["commits", commit, "comments"]:
                return 200, [one for one in repo.comments if one["commit_id"] == commit]
            case "POST", ["commits", commit, "comments"]:
                if not repo.comments_allowed:
                    raise Refusal(403, "Commit comments are disabled for this repository.")
                return 201, self.add_comment(repo, commit, body["body"], OWNER)
            case "PATCH", ["comments", number]:
                (comment,) = (one for one in repo.comments if one["id"] == int(number))
                comment.update(body)
                return 200, valid(models.CommitComment, **comment)
        raise Refusal(404, "Not Found")

    def add_comment(self, repo, commit, body, author):
        assert len(body) < 65536
        given = {"id": next(self._ids), "commit_id": commit, "body": body, "user": _user(**author)}
        repo.comments.append(valid(models.CommitComment, **given))
        return repo.comments[-1]


def _activity(repo):
    log = repo.path / "activity"
    names = ("before", "after", "ref", "activity_type", "timestamp")
    return [
        valid(models.Activity, id=number, **dict(zip(names, line.split(), strict=True)))
        for number, line in enumerate(log.read_text().splitlines() if log.exists() else [], 1)
    ][::-1]


class _Handler(BaseHTTPRequestHandler):
    def _serve(self):
        standin, url, headers = self.server.standin, urlsplit(self.path), {}
        query = dict(parse_qsl(url.query))
        body = json.loads(self.rfile.read(int(self.headers.get("Content-Length", 0))) or "{}")
        try:
            request, authorization = f"{self.command} {url.path}", self.headers["Authorization"]
            status, reply = standin.answer(request, query, body, authorization or "")
        except Refusal as refusal:
            status, headers = refusal.status, dict(refusal.headers)
            reply = valid(models.BasicError, message=refusal.message)
        if isinstance(reply, list):
            start = int(query.get("after", 0))
            if reply[start + PAGE :]:
                following = urlencode(query | {"after": start + PAGE})
                headers["Link"] = f'<{standin.url}{url.path}?{following}>; rel="next"'
            reply = reply[start : start + PAGE]
        data = b"" if reply is None else json.dumps(reply).encode()
        self.send_response(status)
        headers |= {"Content-Type": "application/json", "Content-Length": str(len(data))}
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(data)

    do_GET = do_POST = do_PUT = do_PATCH = do_DELETE = _serve

    def log_message(self, *_):
        pass
