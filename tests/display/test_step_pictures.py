"""The pictures of steps, and the arithmetic that they spell out."""

import re
from html import unescape

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuzzyda as fz
from fuzzyda.constructions.catalogue import METHODS
from fuzzyda.display.frames import Frames
from tests.helpers.definitions import ALGEBRAS, plain_automata

A = fz.examples.thesis_4_1
D = fz.dfa(zip("ppqqrrss", "abababab", "qrqsqrqr", strict=True), "p", ["s"])
H = fz.Morphism({"x": "ab", "y": ""})


def text(html):
    return unescape(re.sub("<[^>]*>", "", html))


def entries(value):
    return [w for row in value for w in row] if isinstance(value, fz.Matrix) else list(value)


@pytest.mark.parametrize("name", ALGEBRAS)
@settings(max_examples=3)
@given(data=st.data())
def test_the_working_arrives_at_what_the_engine_computed(name, data):
    B, checked = data.draw(plain_automata(name)).automaton, 0
    for method in METHODS.values():
        try:
            steps, _ = fz.steps(method, B, max_states=12).first(45)
        except fz.StructureError:
            continue
        for step in (step for step in steps if step.arithmetic):
            own, *final = step.arithmetic
            values = step.value if isinstance(step.value, tuple) else [step.value]
            for piece, value in zip(own.pieces(), values, strict=True):
                if piece.parts() and isinstance(value, fz.Vector | fz.Matrix):
                    assert piece.parts()[-1].result.entries == entries(value)
            if final:
                # The final weight of a tuple is its last member.
                parts = final[0].parts() or own.parts()
                assert parts[-1].result.entries == [step.final]
                checked += 1
    assert checked


def test_a_frame_has_its_four_parts():
    frame = Frames(fz.steps(fz.reverse_nerode, A), 10).html(1)
    assert "(0 ⊗ 0) ∨ (0.5 ⊗ 1) ∨ (1 ⊗ 0) = 0.5" in text(frame)
    assert "leads from τε to τx = (0.5, 1, 1), a new state" in text(frame)
    assert frame.count('aria-current="step"') == frame.count("<rect") == 2


def test_inclusion_shows_its_residua_and_their_meet():
    frame = text(Frames(fz.steps(fz.by_inclusion, A), 10).html(6))
    assert "1 → 0.5 = 0.5" in frame
    assert "meet10.51" in frame


def test_runs_and_children_show_their_arithmetic():
    runs = text(Frames(fz.steps(fz.run_automaton, fz.examples.interior_2), 10).html(1))
    assert "to a2from a1: 1×(1 ⊗ 0.5) = 1×0.5" in runs
    assert "1×(0.5 ⊗ 1) ⊕ 1×(0.5 ⊗ 0.5) = 0.5" in runs
    children = text(Frames(fz.steps(fz.children, D), 10).html(1))
    assert "is q, whose row has its one under s" in children


def test_vertices_never_move():
    frames = Frames(fz.steps(fz.nerode, fz.examples.random_automaton("product", 3)), 30)
    boxes = [set(re.findall("<rect[^>]*>", frames.html(at))) for at in range(len(frames))]
    assert [len(each) for each in boxes] == list(range(1, 31))
    assert all(boxes[at] < boxes[at + 1] for at in range(29))


def test_each_finished_tree_is_glued():
    frames = Frames(fz.steps(fz.brzozowski, A), 99)
    assert [at for at in range(len(frames)) if "Gluing" in frames.html(at)] == [4, 9]
    assert frames.ending == ""


@pytest.mark.parametrize(
    "call",
    [
        *(
            (method, fz.examples.interior_2)
            for method in METHODS.values()
            if method not in (fz.by_factorization, fz.by_truncation)
        ),
        (fz.by_truncation, A),
        (fz.by_factorization, A),
        (fz.by_factorization, A, fz.right_invariant(A)),
        *((fz.minimize, D, method) for method in ("table", "moore", "hopcroft")),
        (fz.minimize, fz.determinize(fz.regex("ab + bb")), "revuz"),
        (fz.left_invariant, A, True),
        (fz.determinize, A),
        (fz.reduce, fz.examples.thesis_5_5),
        (fz.reduce, fz.by_factorization(fz.examples.thesis_3_1)),
        (fz.reduce, A.over("rational")),
        (fz.bisimulation, A, fz.brzozowski(A)),
        (fz.twins, A),
        (fz.to_regex, A),
        (fz.equivalent, A, fz.brzozowski(A)),
        (fz.nerode, fz.examples.random_automaton("godel", 30)),
        (fz.nerode, fz.Automaton("godel", [1], {}, [1])),
        (fz.intersection, D, fz.regex("a*b")),
        (fz.complement, D),
        (fz.to_regex, D),
        (fz.nfa, [(0, "", 1)], 0, [1]),
        (H.preimage, D),
        (H.preimage, fz.regex("(a+b)*a")),
        (fz.proofs.marking, D),
        (fz.proofs.substitution, H, "x*y"),
    ],
    ids=lambda call: getattr(call[0], "__name__", "proof"),
)
def test_every_trace_has_frames_that_say_something(call):
    frames = Frames(fz.steps(*call), 30)
    assert len(frames)
    for at in range(len(frames)):
        said = re.search('class="fz-said">(.*?)</div><div class="fz-algorithm"', frames.html(at))[1]
        assert text(said).endswith(".")
        assert not re.search(
            r"_\[|\\[a-z]|<code>|None|object at", text(frames.html(at, asking=True))
        )


@pytest.mark.parametrize("name", ["<script>", '"><b id="x', "&lt;"])
def test_a_users_text_stays_text(name):
    B = fz.dfa([(name, name, "q")], name, ["q"])
    calls = [
        (fz.two_in_one, B),
        (fz.minimize, B, "table"),
        (fz.Morphism({name: [name]}).preimage, B),
    ]
    for call in calls:
        frames = Frames(fz.steps(*call), 30)
        page = "".join(frames.html(at) for at in range(len(frames)))
        assert name not in page.replace("&amp;lt;", "")
        assert name in text(page)


def test_html_without_a_kernel_is_self_contained_and_says_where_it_stops():
    page = fz.steps(fz.nerode, A).to_html(5)
    assert page.count('class="fz-frame') == 5
    assert "limit of 5 steps" in page
    assert not re.search(r"https?://|url\(|import ", page)
    assert page == fz.steps(fz.nerode, A).to_html(5)


@pytest.mark.parametrize(
    ("final", "ending"),
    [
        ("qr", "Unmarked pairs are equivalent: <b>q ≡ r</b>."),
        ("r", "Every pair is marked, so no two states are equivalent."),
    ],
)
def test_the_marking_table_ends_by_naming_the_equivalent_states(final, ending):
    D = fz.dfa({"p": {"a": "q"}, "q": {"a": "r"}, "r": {"a": "r"}}, "p", set(final))
    *earlier, last = fz.steps(fz.marking_table, D).to_html().split('class="fz-frame')[1:]
    assert ending in last
    assert ending in fz.marking_table(D)._repr_html_()
    assert earlier
    assert not any("equivalent" in frame for frame in earlier)
