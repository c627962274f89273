import os
import stat
import subprocess
import zipfile
from datetime import datetime

import pytest

from autograder.lms.times import local_time
from autograder.term import collect as collecting
from tests.support.term import (
    DEADLINE,
    GOLDEN,
    NOTEBOOK,
    PAT,
    SAMPLES,
    ZOE,
    handed_in,
    unpacked,
    written,
    zipped,
)

TWINS = "id,name,email\n1,Ann Lee,a@example.edu\n2,Ann Lee,b@example.edu\n3,Bo Wu,c@example.edu\n"


@pytest.fixture
def collect(empty, tmp_path):
    """Collects a zip of these files, after a roster that is Canvas's unless it is given."""

    def collect(files, *options, roster=None, status=0):
        listed = written(tmp_path / "class.csv", roster) if roster else SAMPLES / "canvas.csv"
        empty.run("roster", listed)
        path = zipped(tmp_path / "download.zip", files) if isinstance(files, dict) else files
        return empty.run("collect", GOLDEN, path, *options, status=status).output

    return collect


def blackboard(username, time, file=NOTEBOOK):
    return f"Home_work_{username}_attempt_2026-03-{time}_{file}"


@pytest.mark.parametrize("pack", [zipped, unpacked])
@pytest.mark.parametrize(
    "name",
    [
        f"ejemplonunezzoe_10231_501_{NOTEBOOK}",
        f"submissions/_LATE_10231_501_{GOLDEN}-2.ipynb",
        f"x_10231_501_{GOLDEN}-0b9d1c52-7a3e-4c61-9f0a-5d2e8b7c6a14.ipynb",
        f"Zoë Ejemplo Núñez_7_assignsubmission_file/{NOTEBOOK}",
        f"Zoe\u0308 Ejemplo Nunez_7_assignsubmission_file_/{NOTEBOOK}",
        f"Ejemplo Núñez Zoë_7_assignsubmission_file_{NOTEBOOK}",
        blackboard("zejemplo", "02-21-14-07"),
        f"1-2 - Zoë Ejemplo Núñez - Mar 2, 2026 914 PM/{NOTEBOOK}",
        f"1-2 - Zoë Ejemplo Núñez - March 2, 2026 914 PM - {NOTEBOOK}",
        f"clones/math-467-golden-zejemplo/assignments/{GOLDEN}/{NOTEBOOK}",
        f"{ZOE}/{NOTEBOOK}",
    ],
)
def test_each_systems_names_find_the_student(empty, collect, tmp_path, pack, name):
    said = collect(pack(tmp_path / "download", {name: "work", "__MACOSX/._x": "", ".DS_Store": ""}))
    assert handed_in(empty)[f"{ZOE}/{NOTEBOOK}"] == "work"
    assert f"Missing (2):\n  {PAT} (Pat O'Sample)" in said
    assert "Not collected" not in said


def test_the_latest_attempt_with_a_notebook_is_taken_with_its_time(empty, collect):
    empty.configure(*DEADLINE)
    said = collect(
        {
            blackboard("zejemplo", "09-08-00-00"): "second",
            blackboard("zejemplo", "02-21-14-07"): "first",
            blackboard("zejemplo", "10-08-00-00", "sorry.pdf"): "",
            blackboard("posample", "02-23-59-30"): "just",
            blackboard("posample", "02-23-59-30", "timestamp.txt"): "2020-01-01",
        }
    )
    assert handed_in(empty) == {
        f"{ZOE}/{NOTEBOOK}": "second",
        f"{ZOE}/timestamp.txt": "2026-03-09 08:00:00 -0400",
        f"{PAT}/{NOTEBOOK}": "just",
        f"{PAT}/timestamp.txt": "2026-03-02 23:59:30 -0500",
        f"{PAT}/their-timestamp.txt": "2020-01-01",
    }
    assert f"Late (1):\n  {ZOE}: 7 days" in said


def test_a_canvas_repeat_replaces_the_first_but_other_files_stay(empty, collect):
    names = {"99_work.ipynb": "old", "100_work-1.ipynb": "new", "98_data-1.csv": "data"}
    collect({f"x_10231_{name}": content for name, content in names.items()})
    assert handed_in(empty) == {f"{ZOE}/work.ipynb": "new", f"{ZOE}/data-1.csv": "data"}


def test_collecting_again_loses_no_attempt_and_no_repair(empty, collect):
    first, second = ({blackboard("zejemplo", f"0{n}-10-00-00"): f"try {n}"} for n in (1, 2))
    collect(first)
    assert f"submitted/.earlier/{ZOE}/{GOLDEN}/1" in collect(second)
    assert (
        empty.root / "submitted/.earlier" / ZOE / GOLDEN / "1" / NOTEBOOK
    ).read_text() == "try 1"
    empty.submit(ZOE, GOLDEN, "repaired")
    assert "1 unchanged" in collect(second)
    assert "is later than this download's" in collect(first)
    assert handed_in(empty)[f"{ZOE}/{NOTEBOOK}"] == "repaired"


def test_namesakes_and_strangers_are_listed_until_a_person_decides(empty, collect):
    folders = ("11-5 - Ann Lee", "12-5 - Cy Ng", "13-5 - Bo Wu", "14-5 - Bo Wu")
    files = {f"{name} - May 18, 2025 1224 PM/{NOTEBOOK}": name for name in folders}
    said = collect(files | {"index.html": "", "notes.txt": ""}, roster=TWINS, status=1)
    assert handed_in(empty) == {}
    for cause in ("could be 1 (Ann Lee) or 2", "matches nobody", "not the only one", "notes.txt"):
        assert cause in said
    assert "index.html" not in said
    collect(files, "--assign", "11=2", "--assign", "14=3", roster=TWINS)
    taken = {name: text for name, text in handed_in(empty).items() if NOTEBOOK in name}
    assert taken == {f"2/{NOTEBOOK}": folders[0], f"3/{NOTEBOOK}": folders[3]}


def test_moodles_worksheet_tells_namesakes_apart_and_gives_times(empty, collect, tmp_path):
    worksheet = written(
        tmp_path / "worksheet.csv",
        "Identifier,Full name,Email address,Grade,Last modified (submission)\n"
        'Participant 1,Ann Lee,b@example.edu,,"Monday, 2 March 2026, 9:14 PM"\n',
    )
    empty.configure(*DEADLINE)
    files = {f"Ann Lee_1_assignsubmission_file/{NOTEBOOK}": "work"}
    assert "could be" in collect(files, roster=TWINS, status=1)
    collect(files, "--worksheet", worksheet, roster=TWINS)
    assert handed_in(empty) == {
        f"2/{NOTEBOOK}": "work",
        "2/timestamp.txt": "2026-03-02 21:14:00 -0500",
    }
    said = collect(files, "--worksheet", SAMPLES / "moodle.csv", roster=TWINS, status=1)
    assert "same Moodle assignment" in said


def test_a_username_is_not_taken_for_one_that_it_ends_with(empty, collect):
    roster = "username,github\nlee,lee\nann_lee,ann-lee\nbo,bo\n"
    attempt = {blackboard("ann_lee", "02-10-00-00"): "ann"}
    assert "could be ann_lee or lee" in collect(attempt, roster=roster, status=1)
    receipt = {"Home_work_ann_lee_attempt_2026-03-02-10-00-00.txt": "Name: Ann (ann_lee)\n"}
    collect(attempt | receipt, roster=roster)
    assert set(handed_in(empty)) == {f"ann_lee/{NOTEBOOK}", "ann_lee/timestamp.txt"}
    clones = {f"hw-2-{name}/{NOTEBOOK}": name for name in ("ann-lee", "cy-lee", "bo")}
    assert "`hw-2-cy-lee` matches nobody" in collect(clones, roster=roster)
    assert handed_in(empty) == {f"ann_lee/{NOTEBOOK}": "ann-lee", f"bo/{NOTEBOOK}": "bo"}


def test_a_clone_gives_this_assignment_alone_and_a_time_only_when_asked(empty, collect, tmp_path):
    inside = f"assignments/{GOLDEN}/{NOTEBOOK}"
    clones = unpacked(
        tmp_path / "clones",
        {
            f"course-zejemplo/{inside}": "work",
            "course-zejemplo/assignments/05_newton/05_newton.ipynb": "other",
            "course-zejemplo/README.md": "",
            f"course-posample/{inside}": (empty.root / inside).read_bytes(),
        },
    )
    git = ["git", "-C", clones / "course-zejemplo", "-c", "user.name=x", "-c", "user.email=x@y"]
    for day, path in ((2, inside), (9, ".")):
        dated = os.environ | {"GIT_COMMITTER_DATE": f"2026-03-0{day}T10:00:00+01:00"}
        for command in (["init"], ["add", path], ["commit", "-m", "Work"]):
            subprocess.run([*git, *command], env=dated, check=True, capture_output=True)
    assert f"Missing (2):\n  {PAT}" in collect(clones)
    assert handed_in(empty) == {f"{ZOE}/{NOTEBOOK}": "work"}
    collect(clones, "--commit-times")
    assert handed_in(empty)[f"{ZOE}/timestamp.txt"] == "2026-03-02 10:00:00 +0100"


def test_an_archive_writes_nothing_outside_its_place(empty, collect, tmp_path):
    folder = "Pat O'Sample_7_assignsubmission_file"
    link = zipfile.ZipInfo(f"{folder}/link")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    names = (f"{folder}/../../../out", f"{folder}\\..\\..\\out", f"{tmp_path}/out", link)
    said = collect(dict.fromkeys(names, "x") | {f"{folder}/{NOTEBOOK}": "work"})
    assert "Not collected (4)" in said
    assert handed_in(empty) == {f"{PAT}/{NOTEBOOK}": "work"}
    assert not [*empty.root.rglob("out"), *tmp_path.glob("out")]


def test_unpacking_is_bounded(empty, collect, monkeypatch):
    empty.configure("c.Limits.notebook_mb = 1", "c.Limits.files_mb = 1")
    files = {f"x_10231_1_{NOTEBOOK}": "work", "x_10231_2_zeros.bin": bytes(3 * 2**20)}
    assert "`zeros.bin` was left out" in collect(files)
    monkeypatch.setattr(collecting, "LARGEST_GB", 0)
    assert "would unpack to over" in collect({f"x_10232_1_{NOTEBOOK}": "work"}, status=1)
    assert handed_in(empty) == {f"{ZOE}/{NOTEBOOK}": "work"}


def test_a_damaged_member_costs_only_its_own_new_attempt(empty, collect, tmp_path):
    collect({f"x_10231_1_{NOTEBOOK}": "first"})
    with zipfile.ZipFile(tmp_path / "bad.zip", "w") as archive:
        archive.writestr(f"x_10231_2_{NOTEBOOK}", "second")
        archive.writestr(f"x_10232_3_{NOTEBOOK}", "work")
    path = written(
        tmp_path / "bad.zip", (tmp_path / "bad.zip").read_bytes().replace(b"second", b"broken")
    )
    assert "is damaged" in collect(path)
    assert handed_in(empty) == {f"{ZOE}/{NOTEBOOK}": "first", f"{PAT}/{NOTEBOOK}": "work"}


def test_the_wrong_download_is_refused(empty, collect):
    other = {f"x_1023{n}_1_05_newton.ipynb": "" for n in (1, 2, 3)}
    assert "holds work for 05_newton" in collect(other, status=1)
    assert "holds nothing" in collect({"notes.txt": ""}, status=1)
    assert "not a folder or a whole zip" in collect(SAMPLES / "canvas.csv", status=1)
    assert handed_in(empty) == {}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("May 18, 2025 1224 PM", "2025-05-18 12:24"),
        ("May 18, 2025 1205 AM", "2025-05-18 00:05"),
        ("Sept. 8, 2025 105\u202fp.m.", "2025-09-08 13:05"),
        ("18 May 2025 2105", "2025-05-18 21:05"),
        ("Montag, 2. März 2026, 21:14", "2026-03-02 21:14"),
        ("martes, 3 de febrero de 2026, 9:14", "2026-02-03 09:14"),
        ("mardi 7 juillet 2026, 09:14", "2026-07-07 09:14"),
        ("02/03/26, 21:14", None),
        ("Feb 30, 2026 914 PM", None),
    ],
)
def test_local_times(text, expected):
    assert local_time(text) == (expected and datetime.fromisoformat(expected))
