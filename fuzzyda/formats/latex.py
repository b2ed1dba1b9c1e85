"""LaTeX: text that stays text, and the matrices of an automaton or the vectors of a tree."""

import re
import unicodedata
from collections.abc import Iterable

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.tree import TransitionTree
from fuzzyda.display.text import Pieces, pieces
from fuzzyda.errors import InputError, listed
from fuzzyda.formats.target import Target
from fuzzyda.rich import Notation

_MOST_ENTRIES = 100_000
_COMMANDS = (
    "α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ι iota κ kappa "
    "λ lambda μ mu ν nu ξ xi π pi ρ rho ς varsigma σ sigma τ tau υ upsilon φ varphi χ chi ψ psi "
    "ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega "
    "ϕ phi ϑ vartheta ∞ infty ∅ emptyset · cdot … dots \\ backslash ⊥ bot ⊤ top ∘ circ ⊕ oplus "
    "⊗ otimes ∧ wedge ∨ vee ∩ cap ∪ cup ≤ leq ≥ geq ≠ neq ≡ equiv → to ⟨ langle ⟩ rangle"
)
_SIGNS = {sign: rf"\{name} " for sign, name in re.findall(r"(\S) (\w+)", _COMMANDS)}
_SIGNS |= {sign: f"\\{sign}" for sign in "#$%&_{}"} | {sign: sign for sign in "()/=.+*!?"}
_SIGNS |= {sign: f"{{{sign}}}" for sign in ",;:<>|[]"}
_SIGNS |= {" ": r"\ ", "′": "{}'", "−": "-", "-": r"\text{-}"}
_SIGNS |= {sign: rf"\text{{\ttfamily\char{ord(sign)}}}" for sign in '"^~`'}
_SIGNS |= {sign: f"{{{{}}_{digit}}}" for digit, sign in enumerate("₀₁₂₃₄₅₆₇₈₉")}
_T1 = r"\usepackage[T1]{fontenc}\usepackage{lmodern}"
_BEYOND_T1 = re.compile("[^\0-ſȘșȚț–—‘’‚“”„‹›†‡•€]|[ĦħĸĿŀŉŦŧſ]")


def math(line: Pieces) -> str:
    """A line for math mode. Nothing in it is read as a command."""

    def sign(character: str) -> str:
        if character.isascii() and character.isalnum():
            return character
        return _SIGNS.get(character) or rf"\text{{{character}}}"

    if len(line) == 1 and (numbered := re.fullmatch(r"([A-Za-z])(\d+)", line[0][1], re.ASCII)):
        line = ("", numbered[1]), ("_", numbered[2])
    parts = []
    for mark, text in line:
        written = "".join(map(sign, unicodedata.normalize("NFC", text))).replace(r"{,}\ ", ", ")
        written = written.replace(r"\ =\ ", " = ")
        if mark:
            written = f"{mark}{{{written}}}"
        elif re.search("[A-Za-z]{2}", text):
            written = rf"\mathit{{{written}}}"
        parts.append(written)
    return "".join(parts)


def with_preamble(target: Target, needs: str, lines: Iterable[str]) -> bytes:
    """A fragment to `\\input`, under a comment that says what it needs."""
    body = "".join(f"{line}\n" for line in lines)
    comment = f"% In the preamble: \\usepackage{{amsmath}}{needs}"
    if beyond := dict.fromkeys(_BEYOND_T1.findall(body)):
        remark = f"These need LuaLaTeX or XeLaTeX, and a font that has them: {listed(beyond)}."
        target.notices.append(remark)
        comment += f"\n% {remark}"
    elif not body.isascii():
        comment += _T1
    return f"{comment}\n{body}".encode()


def write(A: Automaton | TransitionTree, target: Target) -> bytes:
    rows = _vectors(A) if isinstance(A, TransitionTree) else _matrices(A)
    return with_preamble(target, "", [r"\begin{align*}", " \\\\\n".join(rows), r"\end{align*}"])


def _name(name: object) -> str:
    return math(pieces(name, None))


def _within_limit(entries: int) -> None:
    if entries > _MOST_ENTRIES:
        raise InputError(f"That is over {_MOST_ENTRIES:,} entries to typeset. Save less of it.")


def _value(structure: Structure, value: object, upright: bool = False) -> str:
    def weight(each: Weight) -> str:
        fraction = re.fullmatch(r"(\d+)/(\d+)", text := structure.show(each))
        return rf"\tfrac{{{fraction[1]}}}{{{fraction[2]}}}" if fraction else _name(text)

    if isinstance(value, Vector | Matrix):
        rows = value if isinstance(value, Matrix) else [[w] for w in value] if upright else [value]
        body = r" \\ ".join(" & ".join(map(weight, row)) for row in rows)
        if len(rows[0]) > 10:  # That is all that bmatrix takes.
            return rf"\left[\begin{{array}}{{*{{{len(rows[0])}}}{{c}}}} {body} \end{{array}}\right]"
        return rf"\begin{{bmatrix}} {body} \end{{bmatrix}}"
    if type(value) is tuple:
        return rf"\left({', '.join(_value(structure, part) for part in value)}\right)"
    return _name(value)


def _matrices(A: Automaton) -> list[str]:
    _within_limit(len(A) ** 2 * max(1, len(A.alphabet)))
    parts: list[tuple[object, str]] = [("A", rf"\{{{', '.join(map(_name, A.states))}\}}")]
    parts.append(("σ", _value(A.structure, A.initial)))
    for letter, matrix in A.transitions.items():
        parts.append((Notation("δ_[{x}]", x=letter), _value(A.structure, matrix)))
    parts.append(("τ", _value(A.structure, A.final, upright=True)))
    return [f"  {_name(name)} &= {value}" for name, value in parts]


def _vectors(tree: TransitionTree) -> list[str]:
    rows, size = [], 0
    for node in tree:
        label = tree.states[node.state] if node.closed else tree.labels[node.state]
        value = _value(tree.structure, label, tree.legend.backwards)
        if (factor := tree.factor_of(node)) is not None:
            value += rf" & \text{{factor }} & {_value(tree.structure, factor)}"
        rows.append(f"  {_name(tree.name_of(node))} &= {value}")
        _within_limit(size := size + len(rows[-1]) // 4)
    return rows if tree.complete else [*rows, r"  &\ \ \vdots"]
