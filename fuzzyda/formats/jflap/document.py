"""XML as a tree that knows its lines. It can refer to nothing outside itself."""

from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from fuzzyda.formats.source import DEEPEST, Source

_LINE = "the line"  # No attribute of a file can have this name.


def parsed(source: Source) -> Element:
    builder, parser, depth = TreeBuilder(), expat.ParserCreate("utf-8"), 0
    text = source.text.lstrip()
    skipped = source.text.count("\n", 0, len(source.text) - len(text))

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        line = skipped + parser.CurrentLineNumber
        if (depth := depth + 1) > DEEPEST:
            raise source.error(line, f"elements are nested over {DEEPEST} deep. Save it in JFLAP.")
        builder.start(tag, attributes | {_LINE: str(line)})

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag)

    def refuse(*_: object) -> None:
        # Entities, which can read other files or grow without bound, are declared only there.
        fault = "it has a DOCTYPE, which JFLAP never writes and which can hide entities. Remove it."
        raise source.error(skipped + parser.CurrentLineNumber, fault)

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = builder.data, refuse
    try:
        parser.Parse(text.encode(errors="replace"), True)
    except expat.ExpatError as error:
        fault = f"the XML is malformed: {expat.ErrorString(error.code)}. Correct it there."
        raise source.error(skipped + error.lineno, fault) from None
    return builder.close()


def line_of(element: Element) -> int:
    return int(element.attrib[_LINE])
