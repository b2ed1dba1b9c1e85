"""Exams on paper: the LaTeX of a sheet and its key, and the two PDF files of a whole class."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from fuzzyda.display.markup import Html
from fuzzyda.errors import counted, listed
from fuzzyda.files import write_atomically
from fuzzyda.formats.latex import preamble
from fuzzyda.formats.latex.characters import text
from fuzzyda.formats.latex.compiling import typeset
from fuzzyda.formats.latex.converter import converted
from fuzzyda.practice.latex import solution_latex
from fuzzyda.practice.problem import LEVELS

_MILLIMETRES_OF_ROOM = dict(zip(LEVELS, (25, 45, 65), strict=True))
# LuaLaTeX's first run indexes the fonts, which can take minutes.
_SECONDS_TO_START, _SECONDS_FOR_A_PAPER = 300, 30

_SETUP = r"""\makeatletter
\def\fzwho{}
\def\@oddfoot{\small\parbox[t]{.85\textwidth}{\raggedright\fzwho}\hfill Page \thepage}
\makeatother
\raggedbottom \parindent=0pt
% A paper has an even number of pages, so that the next one starts on a new sheet.
\newenvironment{paper}[2]
  {\gdef\fzwho{#2}\setcounter{page}{1}%
   {\raggedright{\Large\bfseries\boldmath #1\par}\smallskip{\large #2\par}}
   \medskip\hrule height.8pt}
  {\clearpage\ifodd\value{page}\else\centerline{\small This page has no questions.}\clearpage\fi}
% A question is one box, so that no page break parts it from the room for its answer.
\newcommand\question[3]{\par\bigskip\fzfit{\begin{minipage}{\linewidth}
  \parbox[t]{.82\linewidth}{\raggedright\large\bfseries\boldmath #1\strut}\hfill\llap{#2}\par
  #3\end{minipage}}\par}
\newcommand\room[1]{\par\medskip\framebox[\linewidth]{\rule{0pt}{#1}}}"""


class Printed(NamedTuple):
    """A question, worth `points` such as "2 points". Its `room` to answer is one of `LEVELS`."""

    title: str
    points: str
    room: str
    statement: Callable[[], Html]
    solution: Callable[[], Html]


def sheet_and_key(title: str, who: str, questions: Sequence[Printed]) -> tuple[str, str]:
    """The LaTeX of one student's paper, with room to write, and of its key."""
    sheet, key = [], []
    for number, question in enumerate(questions, 1):
        heading = rf"\question{{{number}.\ {text(question.title)}}}{{{text(question.points)}}}"
        asked, room = converted(question.statement), _MILLIMETRES_OF_ROOM[question.room]
        sheet.append(rf"{heading}{{{asked}\room{{{room}mm}}}}")
        key += [f"{heading}{{{asked}}}", solution_latex(question.solution)]
    return _paper(title, who, sheet), _paper(f"{title}: key", who, key)


def _paper(title: str, who: str, parts: Sequence[str]) -> str:
    opening = rf"\begin{{paper}}{{{text(title)}}}{{{text(who)}}}"
    return "\n".join([opening, *parts, r"\end{paper}"])


def write_pdfs(folder: Path, papers: Sequence[tuple[str, str]], say: Callable[[str], None]) -> None:
    """Write all sheets as papers.tex and papers.pdf, and all keys as key.tex and key.pdf.

    It will `say` what it is doing, and which characters are not printed as they should be. If TeX
    is missing or fails, the .tex files are there all the same.
    """
    bodies = {
        folder / "papers.tex": "\n\n".join(sheet for sheet, _ in papers),
        folder / "key.tex": "\n\n".join(key for _, key in papers),
    }
    folder.mkdir(parents=True, exist_ok=True)
    for file, content in bodies.items():
        write_atomically(file, preamble.document(content, _SETUP).encode())
        file.with_suffix(".pdf").unlink(missing_ok=True)  # It would be taken for the new one.
    for file, content in bodies.items():
        pdf = file.with_suffix(".pdf")
        say(f"Typesetting {pdf.name}, for {counted(len(papers), 'student')}.")
        result = typeset(file, _SECONDS_TO_START + _SECONDS_FOR_A_PAPER * len(papers))
        write_atomically(pdf, result.pdf)
        if result.missing:
            say(
                f"{pdf.name} lacks {listed(result.missing, 40)}, which no font that TeX found has. "
                "Install one, such as Liberation Serif or Noto Serif CJK, or write them in by hand."
            )
        for remark in preamble.about_direction(content):
            say(f"{pdf.name}: {remark}")
