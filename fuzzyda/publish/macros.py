"""The TeX macros that a cell defines. Later cells need them even where that one is left out."""

import re
from html import escape

from nbformat import NotebookNode

_CODE_OR_FORMULA = re.compile(
    r"```.*?```|`[^`\n]*`|\\\$|(\$\$?)(.+?)(?<!\\)\1|\\\\?[(\[](.+?)\\\\?[)\]]", re.DOTALL
)
_DEFINES = re.compile(
    r"\\((re)?new(command|environment)|def|let|DeclareMathOperator|definecolor|require)\b"
)


def definitions(cell: NotebookNode) -> str:
    """Hidden HTML with the formulas that define something, in a cell's text or its outputs."""
    texts = [cell.source] if cell.cell_type == "markdown" else []
    for output in cell.get("outputs", []):
        data = output.get("data", {})
        texts += [data.get(kind, "") for kind in ("text/latex", "text/markdown")]
    found = (match[2] or match[3] for text in texts for match in _CODE_OR_FORMULA.finditer(text))
    lines = (escape(tex).splitlines() for tex in found if tex and _DEFINES.search(tex))
    # A blank line would end the element in Markdown.
    tex = "\n".join(line for each in lines for line in each if line.strip())
    return f'<div class="math" style="display:none">\\({tex}\n\\)</div>' if tex else ""
