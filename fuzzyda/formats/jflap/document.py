"""XML as a tree that knows its lines. It can refer to nothing outside itself."""

from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from fuzzyda.errors import InputError
from fuzzyda.formats.source import DEEPEST, Source
from fuzzyda.formats.text import NAME_THE_ENCODING

_LINE = "the line"  # No attribute of a file can have this name.


def parsed(source: Source) -> Element:
    builder, depth, content = TreeBuilder(), 0, source.content.lstrip()
    skipped = source.content.count(b"\n", 0, len(source.content) - len(content))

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

    try:
        parser = expat.ParserCreate(source.encoding)
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = builder.data, refuse
        parser.Parse(content, True)
    except expat.ExpatError as error:
        fault = f"the XML is malformed: {expat.ErrorString(error.code)}. Correct it there"
        if not content.isascii():
            fault += ", or " + NAME_THE_ENCODING
        raise source.error(skipped + error.lineno, fault + ".") from None
    except InputError:
        raise
    except (LookupError, TypeError, ValueError) as error:
        fault = f"its encoding cannot be read ({error}). Save it as UTF-8, or "
        raise source.error(None, fault + NAME_THE_ENCODING + ".") from None
    return builder.close()


def line_of(element: Element) -> int:
    return int(element.attrib[_LINE])
