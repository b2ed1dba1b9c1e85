"""Which columns of a class list hold the names and the ids."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from fuzzyda.errors import InputError, bad_value, chosen, listed, quoted, suggestion
from fuzzyda.formats.spreadsheet import Row, heading

NAME_PARTS = "name", "first", "last"
EXAMPLE = "--columns first=TITLE last=TITLE id=TITLE"


def _roles(**titles: str) -> dict[str, str]:
    return {heading(title): role for role, words in titles.items() for title in words.split()}


_USUAL = _roles(
    name="name fullname student studentname nume numesiprenume numeprenume imeiprezime 姓名",
    first="first firstname givenname forename prenume ime",
    last="last lastname surname familyname prezime",
    id="id studentid idnumber studentnumber studentno matriculationnumber 学号",
)
# These count only where no usual title gives a name. Problems are drawn by the student's folder,
# so a list that can be read without them must go on giving the same folders.
_RARER = _roles(
    name="имеипрезиме презимеииме prezimeiime студент фио nom nomcomplet nombre nombrecompleto "
    "nome nomecompleto vollständigername 氏名",
    first="име имя vorname prénom imię 名 名字",
    last="презиме фамилия nachname nomdefamille apellido apellidos cognome sobrenome nazwisko "
    "姓 姓氏",
    id="индекс бројиндекса indeks brojindeksa matrikelnummer idnummer nrmatricol matricola",
)
_SPARE_IDS = "sisuserid", "sisloginid", "username", "email", "emailaddress"


def fault(path: Path, line: int, text: str) -> InputError:
    error = InputError(f"{path}, line {line}: {text}")
    error.file, error.line = str(path), line
    return error


def named_columns(given: Iterable[str]) -> dict[str, str]:
    """The title for each role, from arguments such as `first=Име`, with or without commas."""
    named = {}
    for pair in (each for text in given for each in re.split(r",\s*(?=\w+=)", text)):
        role, _, title = pair.partition("=")
        if not title.strip():
            raise bad_value("--columns", pair, f"Give a role and a title, as in {EXAMPLE}.")
        named[chosen(role.strip(), "A role in --columns", [*NAME_PARTS, "id"])] = title
    return named


def score(titles: Sequence[str], named: Mapping[str, str]) -> int:
    """How much a line looks like the header. A usual title outweighs all the rarer ones."""
    weights = dict.fromkeys(_RARER, 1) | dict.fromkeys(_USUAL, 10)
    weights |= dict.fromkeys(filter(None, map(heading, named.values())), 100)
    return sum(weights.get(title, 0) for title in titles)


def name_columns(header: Row, named: Mapping[str, str], path: Path) -> dict[str, int]:
    """Where the name is, or its two halves."""
    if halves := {role: title for role, title in named.items() if role != "id"}:
        return {role: _column(header, title, path) for role, title in halves.items()}
    places = _places(header)
    for role in NAME_PARTS:
        if len(places.get(role, [])) > 1:
            first, second = (quoted(header.cells[at]) for at in places[role][:2])
            remedy = f"Choose one with --columns {role}=TITLE."
            doubt = f"both {first} and {second} could be the {role}."
            raise fault(path, header.line, f"{doubt} {remedy}")
    return {role: places[role][0] for role in NAME_PARTS if role in places}


def id_column(
    header: Row, rows: Sequence[Row], named: Mapping[str, str], path: Path
) -> tuple[int | None, str]:
    """Where the id is, if anywhere, and a notice if there was a choice to make."""
    if "id" in named:
        return _column(header, named["id"], path), ""
    if not (usual := _places(header).get("id")):
        return None, ""
    titles = list(map(heading, header.cells))
    spare = [titles.index(title) for title in _SPARE_IDS if title in titles]
    usable = [at for at in usual if any(cell_of(row, at) for row in rows)]
    usable += [at for at in spare if _tells_apart([cell_of(row, at) for row in rows])]
    remedy = "--columns id=TITLE chooses another column."
    is_empty = f"{quoted(header.cells[usual[0]])} is empty"
    if not usable:
        return None, f"{is_empty}, so folders go by name. {remedy}"
    taken = quoted(header.cells[usable[0]])
    if usable[0] != usual[0]:
        return usable[0], f"{is_empty}, so {taken} is the id. {remedy}"
    if others := [header.cells[at] for at in usable[1:] if "mail" not in titles[at]]:
        return usable[0], f"The id is {taken}, and not {listed(others)}. {remedy}"
    return usable[0], ""


def identifying(header: Row, columns: Mapping[str, int]) -> list[int]:
    """The columns by which a platform knows a student: those that were read, and their like."""
    known = {*_USUAL, *_RARER, *_SPARE_IDS, "identifier", "integrationid", "section", "rootaccount"}
    titles = enumerate(map(heading, header.cells))
    return [at for at, title in titles if title in known or at in columns.values()]


def cell_of(row: Row, at: int) -> str:
    return row.cells[at] if at < len(row.cells) else ""


def _tells_apart(cells: Sequence[str]) -> bool:
    return all(cells) and len(set(cells)) == len(cells)


def _places(header: Row) -> dict[str, list[int]]:
    titles = list(map(heading, header.cells))
    has_name = any(_USUAL.get(title) in NAME_PARTS for title in titles)
    roles = _USUAL if has_name else _USUAL | _RARER
    places: dict[str, list[int]] = {}
    for at, title in enumerate(titles):
        if title in roles:
            places.setdefault(roles[title], []).append(at)
    return places


def _column(header: Row, title: str, path: Path) -> int:
    for spelling in str.strip, heading:
        titles = list(map(spelling, header.cells))
        if spelling(title) and spelling(title) in titles:
            return titles.index(spelling(title))
    lack = f"there is no column {quoted(title)}.{suggestion(title, header.cells)}"
    raise fault(path, header.line, f"{lack} Give --columns one of {listed(header.cells)}.")
