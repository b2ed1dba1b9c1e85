"""Class lists, as spreadsheets and learning platforms write them."""

import sys

import pytest

import fuzzyda as fz
from fuzzyda import cli
from fuzzyda.exams.columns import named_columns
from fuzzyda.exams.roster import read_roster


@pytest.fixture
def read(tmp_path):
    """The name and the folder of each student in some lines, and the notices as one text."""

    def from_lines(*lines, columns=()):
        (tmp_path / "class.csv").write_text("\n".join(lines), encoding="utf-8")
        students, notices = read_roster(tmp_path / "class.csv", named=named_columns(columns))
        return [(each.name, each.folder) for each in students], " ".join(notices)

    return from_lines


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("name,id\nZoë Müller,007\nBo Li,8\n", "utf-8"),
        ("ID;Surname;First Name\r\n007;Müller;Zoë\r\n;;\r\n8; Li ;Bo\r\n", "utf-8"),
        (
            "Automata, spring\n\nStudent ID\tE-mail\tFull name\n007\tz\tZoë Müller\n8\t\tBo Li",
            "utf-16",
        ),
        ('sep=;\r"id";"Gruppe";"name"\r007;1;"Zoe\u0308  Müller"\r8;2;Bo Li;;', "utf-8-sig"),
    ],
)
def test_a_class_list_as_spreadsheets_save_it(text, encoding, tmp_path):
    (tmp_path / "class.csv").write_bytes(text.encode(encoding))
    students, notices = read_roster(tmp_path / "class.csv")
    assert [(s.name, s.folder) for s in students] == [("Zoë Müller", "007"), ("Bo Li", "8")]
    assert not notices


def test_another_code_page_and_a_bare_comma_in_a_single_column(tmp_path):
    (tmp_path / "class.csv").write_bytes("name\nJančić, Z".encode("cp1250"))
    with pytest.raises(fz.InputError, match=r"save it as CSV UTF-8.*encoding="):
        read_roster(tmp_path / "class.csv")
    assert read_roster(tmp_path / "class.csv", "cp1250")[0][0].name == "Jančić, Z"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"Ann\nBo", "has no header"),
        (b"name\n\n", "has 0 students"),
        (b"name,id\nAnn,1\nBo,1", "line 3: the id '1' is used twice"),
        (b"id,name\n1,Li, Bo", "line 2: 'Bo' has no column"),
        (b"id,name\n1,", "line 2: there is no name"),
        (b'name\n"Ann\nBo\n', "line 2: a quote is never closed"),
        (b"name,Student\nAnn,Bo", "both 'name' and 'Student'"),
        (b'name\n"Ann\nBo"\n', "line 2: .* has a line break"),
        (b"Osa11,Ana,x,y,2,-\nOsa12,Bo,x,,2,-", "has no header"),
        (b"PK\x03\x04", "is a workbook"),
    ],
)
def test_an_unclear_class_list_is_refused(content, message, tmp_path):
    (tmp_path / "class.csv").write_bytes(content)
    with pytest.raises(fz.InputError, match=message):
        read_roster(tmp_path / "class.csv")


CANVAS = [
    "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (11)",
    ",,,,,Manual Posting",
    "    Points Possible,,,,,10.00",
    '"Pop, Ana",41,2021-001,apop,A,9.00',
    '"Li, Bo",42,2021-002,bli,A,',
]


@pytest.mark.parametrize("tester", ['"Student, Test"', "Test Student"])
def test_a_canvas_gradebook(read, tester):
    lines = [*CANVAS, f"{tester},43,,5f3a,A,"]
    students, notices = read(*lines)
    assert students == [("Pop, Ana", "41"), ("Li, Bo", "42")]
    assert "Test Student, on line 6, gets no paper" in notices
    assert "The id is 'ID', and not 'SIS User ID', 'SIS Login ID'" in notices
    students, _ = read(*lines, columns=["id=sis user id"])
    assert students == [("Pop, Ana", "2021-001"), ("Li, Bo", "2021-002")]


def test_canvas_columns_in_another_order(read):
    lines = "Quiz,ID,Student", "Manual Posting,,", "10.00,,Points Possible", "9,41,Ana"
    assert read(*lines) == ([("Ana", "41")], "")


def test_a_canvas_student_without_a_name_is_not_dropped(read):
    with pytest.raises(fz.InputError, match="there is no name") as caught:
        read(*CANVAS[:3], ",40,,,A,", *CANVAS[3:])
    assert caught.value.line == 4


@pytest.mark.parametrize(
    ("titles", "ana", "bo", "folders", "notice"),
    [
        ("Email address,Username", "a@x.org,ana", "b@x.org,bo", "ana bo", "'Username' is the id"),
        ("Email address", "a@x.org", "b@x.org", "a-x-org b-x-org", "'Email address' is the id"),
        ("Email address", "a@x.org", "a@x.org", "Ana-Pop Bo-Li", "folders go by name"),
        ("Student ID", "7", "8", "7 8", "'Student ID' is the id"),
    ],
)
def test_a_moodle_list_with_no_id_numbers(read, titles, ana, bo, folders, notice):
    header = f"First name,Last name,ID number,{titles}"
    students, notices = read(header, f"Ana,Pop,,{ana}", f"Bo,Li,,{bo}")
    assert students == [*zip(["Ana Pop", "Bo Li"], folders.split(), strict=True)]
    assert notice in notices
    assert "a student?" not in notices


@pytest.mark.parametrize(
    ("lines", "columns", "student"),
    [
        (["Име,Презиме", "Ана,Илић"], [], ("Ана Илић", "Ана-Илић")),
        (["名,姓,学号", "平,李,7"], [], ("李平", "7")),
        (["Nom;Prénom", "Roy;Zoé"], [], ("Zoé Roy", "Zoé-Roy")),
        (
            ["Etunimi,Sukunimi", "Aino,Aho"],
            ["first=Etunimi,last=Sukunimi"],
            ("Aino Aho", "Aino-Aho"),
        ),
        (["Name,", '"Név, teljes",Kód', "Éva,X1"], ["name=Név, teljes", "id=kod"], ("Éva", "X1")),
        (["name,Student", "Algebra,Bo"], ["name=Student"], ("Bo", "Bo")),
        (["name,#", "Bo,7"], ["id=#"], ("Bo", "7")),
        (["Name,E-mail,Matrikelnummer", "Bo,b@x.org,7"], [], ("Bo", "7")),
        (["Name,Vorname", "Roy,Zoé"], [], ("Zoé Roy", "Zoé-Roy")),
        (["Prenume,Nume de familie,Număr ID", "Ana,Pop,7"], [], ("Ana Pop", "7")),
    ],
)
def test_titles_in_other_languages(read, lines, columns, student):
    assert read(*lines, columns=columns) == ([student], "")


@pytest.mark.parametrize(
    ("titles", "columns", "unread"),
    [
        ("Nombre,Apellido paterno,ID", [], "'Apellido paterno'"),
        ("First name,Last name,Kód", [], "'Kód'"),
        ("Name,Etunimi,Kód", [], "'Etunimi', 'Kód'"),
        ("Etunimi,Sukunimi,ID", [], "'Etunimi', 'Sukunimi'"),
        ("Etunimi,Sukunimi,Kód", ["first=Etunimi", "last=Sukunimi"], "'Kód'"),
    ],
)
def test_a_column_that_may_hold_a_name_or_an_id_is_pointed_out(read, titles, columns, unread):
    _, notices = read(f"{titles},Year", "Ana,Pop,7,2", "Bo,Li,8,2", columns=columns)
    assert f"read. {unread} may hold a part of the name or the id. If so, give --columns" in notices


@pytest.mark.parametrize("known", ["Prenume", "Surname"])
def test_half_a_name_is_not_taken_for_the_whole(read, known):
    with pytest.raises(fz.InputError, match=r"only half a name is known\. 'Nimi' may hold"):
        read(f"{known},Nimi,ID", "Ana,Pop,7")
    assert read(f"{known},ID", "Ana,7") == ([("Ana", "7")], "")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ([], "give them: --columns first=TITLE"),
        (["--columns", "Etunimi"], "--columns is 'Etunimi'. Give a role and a title"),
        (["--columns", "frist=Etunimi"], "Did you mean 'first'?"),
        (["--columns", "name=Nimi"], "has no column 'Nimi'"),
        (["--columns", "first=Etunimi", "last=Sukunim"], "line 1: there is no column 'Sukunim'"),
    ],
)
def test_the_command_helps_to_name_the_columns(options, message, tmp_path, capsys):
    (tmp_path / "class.csv").write_text("Etunimi,Sukunimi\nAino,Aho")
    command = ["exam", str(tmp_path / "class.csv"), "--kinds", "t_norm", "-o", str(tmp_path / "o")]
    assert cli.main([*command, *options]) == 2
    assert message in capsys.readouterr().err


@pytest.mark.parametrize("row", ["Student {0},{0}", "Wang Wei,"], ids=["ids", "namesakes"])
def test_ten_times_the_students_take_ten_times_the_calls(read, row):
    def calls(students):
        lines, events = [row.format(number) for number in range(students)], []
        sys.setprofile(lambda *_: events.append(None))
        try:
            found, _ = read("name,id", *lines)
        finally:
            sys.setprofile(None)
        assert len({folder for _, folder in found}) == students
        return len(events)

    assert calls(1000) < 11 * calls(100)
