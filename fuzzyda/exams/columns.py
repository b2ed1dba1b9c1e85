"""Which columns of a class list hold the names, the ids and the marks."""

import re
from collections.abc import Iterable, Mapping, Sequence

from fuzzyda.errors import bad_value, chosen, listed, quoted, suggestion
from fuzzyda.formats.spreadsheet import Row, heading, is_time, number_in

EXAMPLE = "--columns first=TITLE last=TITLE id=TITLE"
_TITLES = {
    "name": "name fullname student studentname nume numesiprenume numeprenume numecomplet 姓名 "
    "imeiprezime prezimeiime имеипрезиме презимеииме студент фио nom nomcomplet nombre "
    "nombrecompleto nome nomecompleto vollständigername 氏名",
    "first": "first firstname givenname forename prenume ime име имя vorname prénom imię 名 名字",
    "last": "last lastname surname familyname numedefamilie prezime презиме фамилия nachname "
    "nomdefamille apellido apellidos cognome sobrenome nazwisko 姓 姓氏",
    "id": "id studentid idnumber studentnumber studentno matriculationnumber numărid nrmatricol "
    "индекс бројиндекса indeks brojindeksa matrikelnummer idnummer matricola númerodeid 学号",
}
_ROLES = {heading(title): role for role, titles in _TITLES.items() for title in titles.split()}
_SPARE_IDS = "sisuserid", "sisloginid", "username", "email", "emailaddress"
KNOWN = {*_ROLES, *_SPARE_IDS, "identifier", "integrationid", "section", "rootaccount"}
"""The titles by which a platform knows a student."""


def named_columns(given: Iterable[str]) -> dict[str, str]:
    """The title for each role, from arguments such as `first=Име`, with or without commas."""
    named = {}
    for pair in (each for text in given for each in re.split(r",\s*(?=\w+=)", text)):
        role, _, title = pair.partition("=")
        if not title.strip():
            raise bad_value("--columns", pair, f"Give a role and a title, as in {EXAMPLE}.")
        named[chosen(role.strip(), "A role in --columns", _TITLES)] = title
    return named


def score(titles: Sequence[str], named: Mapping[str, str]) -> int:
    """How much a line looks like the header."""
    wanted = set(filter(None, map(heading, named.values())))
    return sum(100 if title in wanted else title in (*_ROLES, "identifier") for title in titles)


def worksheet_grade(titles: Sequence[str], rows: Sequence[Sequence[str]]) -> int | None:
    """The column of the grade, if this is a Moodle worksheet in any language.

    Its rows start with one word and a number. The grade stands before the maximum or the scale,
    which is the same in all rows. A later column has the date of the last change, or a hyphen.
    """
    if {"identifier", "grade"} <= set(headings := list(map(heading, titles))):
        return headings.index("grade")
    columns = [{cell.strip() for cell in column} for column in zip(*rows, strict=False)]
    starts = {re.sub(r"(?<=\D{3})\d+$", "#", cell) for column in columns[:1] for cell in column}
    if len(starts) != 1 or not min(starts).endswith("#") or titles[0][-1:].isdigit():
        return None
    dates = [at for at, column in enumerate(columns) if all(map(is_time, column - {"-"}))]
    for at in reversed(range(2, max(dates, default=0) - 1)):
        maximum, *others = columns[at + 1]
        are_numbers = None not in map(number_in, [maximum, *columns[at] - {""}])
        if not others and (are_numbers or "\n" in maximum):
            return at
    return None


def name_columns(header: Row, named: Mapping[str, str]) -> dict[str, int]:
    """Where the name is, or its two halves."""
    if halves := {role: title for role, title in named.items() if role != "id"}:
        return {role: _column(header, title) for role, title in halves.items()}
    columns: dict[str, int] = {}
    for at, title in enumerate(header.cells):
        role = _ROLES.get(heading(title))
        if role in ("name", "first", "last") and columns.setdefault(role, at) != at:
            both = f"both {quoted(header.cells[columns[role]])} and {quoted(title)}"
            raise header.error(f"{both} could be the {role}. Give --columns {role}=TITLE.")
    return columns


def id_column(
    header: Row, rows: Sequence[Row], named: Mapping[str, str], first: int
) -> tuple[dict[str, int], list[str]]:
    """Where the id is, from the `first` column on, and a notice if there was a choice to make."""
    if "id" in named:
        return {"id": _column(header, named["id"])}, []
    titles = list(map(heading, header.cells))
    if not (usual := [at for at in range(first, len(titles)) if _ROLES.get(titles[at]) == "id"]):
        return {}, []
    spare = [titles.index(title) for title in _SPARE_IDS if title in titles]
    usable = [at for at in usual if values(rows, at)]
    usable += [at for at in spare if len(values(rows, at)) == len(rows)]
    remedy = "--columns id=TITLE chooses another column."
    others = [header.cells[at] for at in usable[1:] if "mail" not in titles[at]]
    taken = quoted(header.cells[usable[0]]) if usable else ""
    notices = [f"The id is {taken}, and not {listed(others)}. {remedy}"] if others else []
    if usable[:1] != usual[:1]:
        result = f"{taken} is the id" if usable else "folders go by name"
        notices = [f"{quoted(header.cells[usual[0]])} is empty, so {result}. {remedy}"]
    return {"id": usable[0]} if usable else {}, notices


def unread(header: Row, rows: Sequence[Row], columns: Mapping[str, int]) -> list[str]:
    """A notice of the other columns that may hold a part of the name, or the id."""
    titles = []
    for at, title in enumerate(header.cells):
        cells = values(rows, at)
        is_name = len(cells) > len(rows) // 4 and not re.search(r"[\d@]", "".join(cells))
        is_id = "id" not in columns and len(cells) > len(rows) // 2
        if (is_name or is_id) and at not in columns.values() and heading(title) not in KNOWN:
            titles.append(title)
    text = f"{listed(titles)} may hold a part of the name or the id. If so, give {EXAMPLE}"
    if titles and columns.keys() - {"id"} in ({"first"}, {"last"}):
        raise header.error(f"only half a name is known. {text}. If not, give --columns name=TITLE.")
    return [f"Some columns are not read. {text}."] if titles else []


def values(rows: Sequence[Row], at: int) -> set[str]:
    return {row.cell(at) for row in rows} - {""}


def _column(header: Row, title: str) -> int:
    for spelling in str.strip, heading:
        titles = list(map(spelling, header.cells))
        if spelling(title) and spelling(title) in titles:
            return titles.index(spelling(title))
    lack = f"there is no column {quoted(title)}.{suggestion(title, header.cells)}"
    raise header.error(f"{lack} Give --columns one of {listed(header.cells)}.")
