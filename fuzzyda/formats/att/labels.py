"""What a label of AT&T text means, to OpenFst with a symbol table and to the other dialects."""

import re

from fuzzyda.automata.empty_moves import EMPTY
from fuzzyda.automata.spelling import looks_empty
from fuzzyda.automata.words import EMPTY_WORDS
from fuzzyda.errors import option, quoted
from fuzzyda.formats.source import Source
from fuzzyda.formats.text import is_number, split_lines

EMPTY_LABELS = "<eps>", "<epsilon>", "ε", "@0@", "@_EPSILON_SYMBOL_@"

_LITERAL = option("labels", "literal")
_ESCAPES = {"@_SPACE_@": " ", "@_TAB_@": "\t", "@_COLON_@": ":"}
_RESERVED = {
    r"@_(IDENTITY|UNKNOWN|DEFAULT)_SYMBOL_@": "to HFST and foma it stands for any other letter",
    r"@[PNRDCUE]\..+@": "to HFST and foma it is a flag, which reads nothing and can block a path",
    r".*@(_\w+_|0|#)@.*": "HFST reserves such names",
    r"(?i)<(phi|rho|sigma)>": "OpenFst's matchers use such a label for any letter, or any other",
    r"<>|\\e": "SFST or Vcsn takes it for the empty word",
    r"-\d+": "OpenFst has no negative labels, and k2 ends a word with -1",
}


def letters_for(source: Source, labels: dict[str, int], is_transducer: bool) -> dict[str, str]:
    """The letter of each label. `labels` has the first line on which each stands."""
    if source.symbols:
        letters = _by_table(source, source.symbols, labels)
    else:
        letters = {label: _by_spelling(source, line, label) for label, line in labels.items()}
        if "0" in labels and "empty" in source.labels:
            letters["0"] = EMPTY
        elif "0" in labels and not source.labels and all(map(is_number, labels)):
            raise source.empty_or_letter(labels["0"], "0")
    if "literal" in source.labels:
        return letters
    if is_transducer:  # HFST, whose escapes these are, writes no other layout.
        letters = {label: _unescaped(letter) for label, letter in letters.items()}
    for label, line in labels.items():
        for form, meaning in _RESERVED.items():
            if re.fullmatch(form, letters[label]):
                fault = f"{quoted(letters[label])} may not be a plain letter: {meaning}. "
                fault += "To confirm letters, give " + _LITERAL + "."
                if not source.symbols:
                    raise source.error(line, fault)
                source.notice(line, fault)  # fstcompile takes a symbol of its table for a letter.
                return letters
    return letters


def _by_spelling(source: Source, line: int, label: str) -> str:
    if label in EMPTY_LABELS:
        return EMPTY
    return source.letter_or_empty(line, label, is_a_letter_to_its_tool=False)


def _unescaped(letter: str) -> str:
    for escape, character in _ESCAPES.items():
        letter = letter.replace(escape, character)
    return letter


def _by_table(source: Source, table: Source, labels: dict[str, int]) -> dict[str, str]:
    """The labels are all symbols or all ids. Only the id decides which one is the empty word."""
    ids = _ids_in(table)
    by_id = {"0": EMPTY}
    for symbol, number in ids.items():
        by_id.setdefault(number, symbol)  # Symbols that share an id are one letter.
    by_symbol = {symbol: by_id[number] for symbol, number in ids.items()}
    are_symbols = labels.keys() <= by_symbol.keys()
    are_ids = "ids" in source.labels or (not are_symbols and all(map(is_number, labels)))
    meaning = by_id if are_ids else by_symbol
    for label, line in labels.items():
        if label not in meaning:
            raise source.error(line, f"{quoted(label)} is not in {table.name}. Add it there.")
    letters = {label: meaning[label] for label in labels}
    if "literal" in source.labels:
        return letters
    if not are_ids and labels.keys() <= by_id.keys() and not letters.items() <= by_id.items():
        source.notice(
            min(labels.values()),
            f"the labels fit both the symbols and the ids of {table.name}, and were read as "
            "symbols. Give "
            + option("labels", "ids")
            + " for ids, or "
            + _LITERAL
            + " to confirm.",
        )
    for label, letter in letters.items():
        is_empty_by_name = looks_empty(label) or label in (*EMPTY_LABELS, "<>", "0", "-")
        if letter == EMPTY and not is_empty_by_name:
            remark = f"{quoted(label)} was read as the empty word, since its id is 0"
            source.notice(labels[label], f"{remark}. For a letter, give it another id.")
        elif letter in EMPTY_LABELS and letter not in EMPTY_WORDS:
            remark = f"{quoted(letter)} was read as a letter, since its id is not 0"
            source.notice(labels[label], f"{remark}. For the empty word, give it that id.")
    return letters


def _ids_in(table: Source) -> dict[str, str]:
    ids: dict[str, str] = {}
    for line, fields in split_lines(table.text, comments=False):
        if len(fields) != 2 or not is_number(fields[1]):
            raise table.error(line, "a symbol table has `symbol id` on each line.")
        symbol, number = fields[0], str(int(fields[1]))
        if ids.setdefault(symbol, number) != number:
            raise table.error(line, f"{quoted(symbol)} has the id {ids[symbol]} already. Keep one.")
    return ids
