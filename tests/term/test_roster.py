import itertools
import unicodedata

import openpyxl
import pytest

from autograder.course import Course
from autograder.errors import CourseError
from autograder.gradebook.access import open_gradebook
from autograder.lms.person import Person
from autograder.lms.sheet import open_sheet
from autograder.term.roster import merge
from autograder.term.students import github_usernames
from tests.support.term import MING, PAT, SAMPLES, ZOE, written

CLEAN = (
    "Student ID,Last name,First name,Email\n"
    "00045001,Ejemplo Núñez,Zoë,zejemplo@example.edu\n"
    "00045002,O’Sample,Émile,posample@example.edu\n"
)
CLASS = {
    ZOE: Person({"number": ZOE, "email": "zejemplo@example.edu"}, "Zoë", "Ejemplo Núñez"),
    PAT: Person({"number": PAT, "email": "posample@example.edu"}, "Émile", "O’Sample"),
}
HEADER, _, BODY = CLEAN.partition("\n")
ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
FORMS = {
    **{encoding: CLEAN.encode(encoding) for encoding in (*ENCODINGS, "mac-roman")},
    **{f"separator {s!r}": CLEAN.replace(",", s) for s in (";", "\t", "|", " , ", ",\xa0")},
    **{f"line end {end!r}": CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", ",,\n")},
    "decomposed accents": unicodedata.normalize("NFD", CLEAN),
    "capitals": f"{HEADER.upper().replace(' ', '_')}\n{BODY}",
    "title": f'Students, by name; "Spring"\nName,MATH 467\n\n{CLEAN}',
    "separator line": f"sep=;\n{CLEAN.replace(',', ';')}",
    "empty rows": CLEAN.replace("\n", "\n,,,\n \n"),
    "quoted": "".join('"' + line.replace(",", '", "') + '"\n' for line in CLEAN.splitlines()),
    "guarded zeros": CLEAN.replace(ZOE, f'="{ZOE}"').replace(PAT, f"'{PAT}"),
    "joined to itself": f"{CLEAN}\ufeff{CLEAN}",
    "summaries": f"{CLEAN}Total,,,\nStudents: 2\n",
}
FILES = sorted(path.name for path in SAMPLES.glob("[!.]*"))


@pytest.fixture
def read(tmp_path):
    def read(content, before=None, encoding=None):
        sheet = open_sheet(written(tmp_path / "class.csv", content), encoding)
        return merge(sheet, before or {})

    return read


@pytest.mark.parametrize("form", FORMS)
def test_a_saved_form_reads_as_the_clean_file(read, form):
    assert read(FORMS[form]).students == CLASS


def test_a_workbook_reads_as_the_clean_file(tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.append(["Notes"])
    sheet = workbook.create_sheet("Class")
    for line in ("Spring", "", *CLEAN.splitlines()):
        sheet.append(line.split(","))
    sheet["A4"], sheet["A4"].number_format = 45001, "00000000"
    workbook.save(tmp_path / "class.xlsx")
    assert merge(open_sheet(tmp_path / "class.xlsx"), {}).students == CLASS

    workbook.copy_worksheet(sheet)
    workbook.save(tmp_path / "class.xlsx")
    with pytest.raises(CourseError, match="several sheets"):
        open_sheet(tmp_path / "class.xlsx")


@pytest.mark.parametrize(
    ("name", "encoding", "named"),
    [
        ("Иванова", "cp1251", None),
        ("Παπαδάκης", "cp1253", None),
        ("张伟", "gbk", None),
        ("김민준", "cp949", None),
        ("山田 さくら", "cp932", None),
        ("Wałęsa", "cp1250", None),
        ("Dvořák", "cp1250", "cp1250"),
    ],
)
def test_a_guessed_encoding_is_shown_and_can_be_overruled(read, name, encoding, named):
    imported = read(f"id,surname\n1,{name}\n".encode(encoding), encoding=named)
    assert imported.students["1"].last == name
    assert any(name in note and "--encoding" in note for note in imported.notes) == (not named)


@pytest.mark.parametrize(
    ("file", "system", "students"),
    [
        ("canvas.csv", "Canvas", [ZOE, PAT, MING]),
        ("moodle.csv", "Moodle", ["zejemplo", "posample"]),
        ("blackboard.xls", "Blackboard", [ZOE, PAT]),
        ("brightspace.csv", "Brightspace", [ZOE, PAT]),
        ("spreadsheet_roster.csv", "plain", [ZOE, PAT]),
        ("classroom_50.csv", "Classroom 50", ["Z-Ejemplo", "pat-o"]),
        (
            "github_classroom.csv",
            "GitHub Classroom",
            ["zejemplo@example.edu", "posample@example.edu"],
        ),
    ],
)
def test_each_layout_is_recognised(file, system, students):
    sheet = open_sheet(SAMPLES / file)
    assert sheet.layout.system == system
    assert list(merge(sheet, {}).students) == students


def test_any_two_systems_agree_on_who_is_who():
    for one, other in itertools.permutations(FILES, 2):
        students = merge(open_sheet(SAMPLES / one), {}).students
        students |= merge(open_sheet(SAMPLES / other), students).students
        zoe, _, *rest = students.values()
        assert len(rest) == ("canvas.csv" in (one, other)), (one, other)
        assert (zoe.first, zoe.last) == ("Zoë", "Ejemplo Núñez"), (one, other)


@pytest.mark.parametrize(
    ("content", "students"),
    [
        ("ann@example.edu\nBo@example.edu\n", ["ann", "bo"]),
        ("007\n008\n", ["007", "008"]),
        ("email\nann@a.example\nann@b.example\n", ["ann", "ann@b.example"]),
        ("Name\nZoë Núñez\n", ["nunez-zoe"]),
        ("id\n../../up\n12/345\n", ["up", "12-345"]),
        ("ID;Student ID\n1;007\n", ["007"]),
        (
            "ID,Vollständiger Name,E-Mail-Adresse,Zuletzt geändert (Bewertung)\nT7,A B,a@b.de,-",
            ["a"],
        ),
    ],
)
def test_ids_are_made_safe_and_distinct(read, content, students):
    assert list(read(content).students) == students


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("id,name\n1,Ann\n\n1,Bo\n", "row 4: this row and row 2 have the same student number"),
        ("id,name\nann,Ann\nANN,Bo\n", "row 3: this row and row 2 have the same id"),
        ("id,email\n1,a@b.edu\n2,A@b.edu\n", "row 3: .* same email address"),
        ("id,name\n1,Ann\n,Bo\n", "row 3: Bo has no id"),
        ("name\nAnn Lee\nAnn Lee\n", "row 3: .* same name"),
        ("id,name\n1,Lee, Ann\n", "row 2: it has 3 cells"),
        ('id,name\n1,"Ann\n2,Bo\n', "row 2: a quotation mark"),
        ("id,name\n4.5E+07,Ann\n", "row 2: a spreadsheet has rounded"),
        ("id,email,e-mail\n1,a@b.edu,c@d.edu\n", "row 2: the columns"),
        ("id,github\n1,no account\n", "row 2: .* not a GitHub username"),
        ("id,email\n9,zejemplo@example.edu\n", f"row 2: .* whose student number is {ZOE}"),
        (f"id,email\n{PAT},zejemplo@example.edu\n", "row 2: .* would belong to both"),
        ("id,name\n1,Zoë\n".encode() + "2,Zoë\n".encode("cp1252"), "row 3: this is not UTF-8"),
        ("1,Ann,Lee\n", "no header"),
        ("id,name\n", "no students"),
        ("", "is empty"),
        (b"PK\x03\x04 cut short", "damaged workbook"),
        (b"\xd0\xcf\x11\xe0", "Save it as .xlsx"),
    ],
)
def test_a_doubtful_file_names_the_row_and_the_cause(read, content, said):
    with pytest.raises(CourseError, match=said):
        read(content, CLASS)


def test_a_name_alone_never_chooses_between_two_students(read):
    twins = read("id,name\n1,Ann Lee\n2,Ann Lee\n").students
    with pytest.raises(CourseError, match=r"row 2: Ann Lee could be 1 \(Ann Lee\) or 2"):
        read("name,github\nAnn Lee,ann\n", twins)


def test_lost_zeros_and_blank_cells_erase_nothing(read):
    assert read("id,name,email\n45001,Zoë Ejemplo Núñez,\n", CLASS).students == {ZOE: CLASS[ZOE]}


def test_two_students_can_swap_github_usernames(read):
    before = read("id,github\n1,ann\n2,bo\n").students
    assert read("id,github\n1,bo\n2,ann\n", before).students["1"].ids["github"] == "bo"


def test_importing_again_updates_and_a_refusal_changes_nothing(empty, tmp_path):
    empty.sql("INSERT INTO student (id) VALUES ('posample'), ('visitor')")  # as `grade` makes them
    empty.run("roster", SAMPLES / "canvas.csv")
    empty.run("roster", SAMPLES / "spreadsheet_roster.csv")
    said = empty.run("roster", written(tmp_path / "a.csv", f"id,surname\n{ZOE},Muster\n")).output
    assert "Zoë Ejemplo Núñez → Zoë Muster" in said
    query = "SELECT id, last_name, email, lms_user_id FROM student ORDER BY id"
    expected = [
        (ZOE, "Muster", "zejemplo@example.edu", "10231"),
        (MING, "示例", None, "10233"),
        ("posample", "O'Sample", "posample@example.edu", "10232"),
        ("visitor", None, None, None),
    ]
    assert empty.sql(query) == expected
    course = Course.open(empty.root)
    with open_gradebook(course) as gradebook:
        assert github_usernames(course, gradebook) == {ZOE: "Z-Ejemplo"}

    stored = (empty.root / "roster.json").read_bytes()
    empty.run("roster", written(tmp_path / "b.csv", "id,name\n7,New\n8,A\n8,B\n"), status=1)
    assert (empty.sql(query), (empty.root / "roster.json").read_bytes()) == (expected, stored)
