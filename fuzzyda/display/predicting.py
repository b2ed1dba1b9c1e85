"""A question that takes an answer before it shows one. It needs no kernel and no script."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.display.proofs import mathml, with_formulas
from fuzzyda.errors import InputError, listed, quoted

# Check boxes, and not radio buttons, among which an arrow key would choose as it moves.
_STYLE = Html(f"""<style>
.fz-predict {{ max-width: 46em; padding: 8px 14px; border: {m.RULE}; border-radius: 8px; }}
.fz-predict label {{ display: flex; gap: 8px; align-items: baseline; margin: 5px 0 0;
  padding: 4px 10px; border-radius: 6px; cursor: pointer; {m.tint(m.GREY, 0.12)} }}
.fz-predict label:hover {{ {m.tint(m.ACCENT, 0.2)} }}
.fz-predict input {{ flex: none; margin: 0; }}
.fz-predict label:has(:checked) + [hidden] {{ display: block !important; }}
.fz-predict math {{ font-family: "Cambria Math", "STIX Two Math", "DejaVu Math TeX Gyre", math; }}
</style>""")


@dataclass(frozen=True, repr=False)
class Prediction:
    question: str
    remarks: Mapping[str, str]
    answer: str

    def _repr_html_(self) -> str:
        parts = [m.tag("div", m.tag("b", "Predict. "), with_formulas(self.question, mathml))]
        for choice, remark in self.remarks.items():
            box = Html('<input type="checkbox" autocomplete="off">')
            parts.append(m.tag("label", box, m.tag("span", with_formulas(choice, mathml))))
            colour, verdict = (m.GOOD, "✓ Yes. ") if choice == self.answer else (m.BAD, "✗ No. ")
            said = m.callout(colour, m.tag("b", verdict), with_formulas(remark, mathml))
            parts.append(m.tag("div", said, hidden="hidden"))
        whole = m.tag("div", *parts, class_="fz-predict", role="group", aria_live="polite")
        return _STYLE + m.panel("", "", whole)

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, str], dict[str, bool]]:
        """The metadata tells a deck and the book to hide the cell's code, which has the answer."""
        return {"text/html": self._repr_html_()}, {"prediction": True}

    def __repr__(self) -> str:
        return f"Predict. {self.question} ({'; '.join(self.remarks)})"


def predict(
    question: str, choices: Mapping[object, str] | Iterable[object], answer: object
) -> Prediction:
    """A question with some choices, each of which says what it is worth once it is chosen.

    `choices` maps each to a remark, or only lists them. Texts have TeX between dollar signs.
    Compute the `answer`, and a choice that the library no longer agrees with is an error.

    >>> A = fz.examples.thesis_4_1
    >>> predict("What does xx weigh?", {0.5: "There is a better path.", 1: "Through a3."}, A("xx"))
    Predict. What does xx weigh? (0.5; 1)
    """
    given = choices if isinstance(choices, Mapping) else dict.fromkeys(choices, "")
    remarks = {str(choice): str(remark) for choice, remark in given.items()}
    if isinstance(answer, bool) and "yes" in remarks:
        answer = "yes" if answer else "no"
    if len(remarks) < 2 or str(answer) not in remarks:
        raise InputError(
            f"The answer is {quoted(answer)}, and the choices are {listed(remarks)}. "
            "Give two or more, with the answer among them."
        )
    return Prediction(question, remarks, str(answer))
