"""The editor's canvas in a real JupyterLab, under real pointer, touch and key events."""

import pytest
from playwright.sync_api import expect

import fuzzyda as fz
from fuzzyda.widgets.editor import EXAMPLES
from tests.helpers.board import KERNEL, Board
from tests.helpers.browser import FIREFOX, chromium, firefox, needs_chromium, notebook

pytestmark = [needs_chromium, pytest.mark.xdist_group("drawing")]
expect.set_options(timeout=30_000)

EDITORS = {
    "by_mouse": "Editor()",
    "by_keys": "Editor()",
    "by_touch": "Editor()",
    "example": "Editor(A)",
    "large": "Editor(fz.examples.random_automaton('godel', 30, density=0.03))",
}
SET_UP = "import fuzzyda as fz\nfrom fuzzyda.widgets import *\nA = fz.examples.thesis_4_1"
COUNT_MESSAGES = f"""() => {{
    window.sent = 0;
    {KERNEL}.anyMessage.connect((_, {{msg}}) => (sent += msg.header.msg_type == "comm_msg"));
}}"""
OVERLAPS = """(canvas) => {
    const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    const dots = (path) => Array.from({length: 81}, (_, k) => {
        const {x, y} = path.getPointAtLength(path.getTotalLength() * k / 80).matrixTransform(path.getScreenCTM());
        return {left: x, right: x, top: y, bottom: y};
    });
    const all = (selector) => [...canvas.querySelectorAll(selector)];
    const outline = (shape) => { // Firefox's getBoundingClientRect would add room for strokes.
        const {x, y, width, height} = shape.getBBox(), {a, e, f} = shape.getScreenCTM();
        return new DOMRect(a * x + e, a * y + f, a * width, a * height);
    };
    const labels = all(".fz-label:has(text)").map(outline);
    const curves = all(".fz-arrow:not(.fz-sketch) .fz-shaft").map(dots);
    const states = all(".fz-ground").map(outline);
    const isIn = (s, x, y) => Math.hypot((x - s.x) / s.width - 0.5, (y - s.y) / s.height - 0.5) < 0.49;
    const isOnAState = (b) => states.some((s) => [b.left, b.right].some((x) => [b.top, b.bottom].some((y) => isIn(s, x, y))));
    const isBeside = (a) => (b) => Math.hypot(a.left - b.left, a.top - b.top) < 3;
    return {
        labels: labels.filter((a) => labels.some((b) => a !== b && meet(a, b))).length,
        labelsOnCurves: labels.filter((a) => curves.flat().some((dot) => meet(a, dot))).length,
        onStates: [...labels, ...curves.flat()].filter(isOnAState).length,
        alongside: curves.filter((a) => curves.some((b) => a !== b && a.filter((dot) => b.some(isBeside(dot))).length > 20)).length,
        outside: [...labels, ...states].filter((a) => !meet(a, canvas.getBoundingClientRect())).length,
    };
}"""  # noqa: E501


@pytest.fixture(scope="module", params=["chromium", "firefox"])
def page(request, tmp_path_factory):
    if request.param == "firefox" and not FIREFOX:
        pytest.skip("there is no firefox on PATH")
    browser = firefox(900, 900) if request.param == "firefox" else chromium(900, 900)
    cells = [SET_UP, *(f"{name} = {code}\n{name}" for name, code in EDITORS.items())]
    with notebook(browser, tmp_path_factory.mktemp("lab"), cells) as page:
        page.is_chromium = request.param == "chromium"
        yield page


@pytest.fixture
def board(page):
    yield lambda name: Board(
        page, page.locator(".jp-CodeCell").nth(1 + list(EDITORS).index(name)), name
    )
    assert page.errors == []


ARROWS = [("a1", "a2", "x/0.5"), ("a1", "a3", "x"), ("a2", "a2", "x"), ("a3", "a2", "x/1")]
ARROWS.append(("a3", "a3", "x/1/2"))


def spoken(p, q):
    return f"Loop at {p}" if p == q else f"Arrow from {p} to {q}"


def test_drawing_example_4_1_with_the_mouse(page, board):
    b = board("by_mouse")
    b.widget.get_by_label("Structure").select_option("product")
    spot, before = b.ground(0.5, 0.8), [*b.centre("a1"), *b.centre("a2")]
    page.mouse.dblclick(*spot)
    assert b.centre("a3") == pytest.approx(spot, abs=2)
    for p, q, label in ARROWS:
        b.drag(b.rim(p), b.centre(q))
        b.type_label(label)
        b.expect_spoken(spoken(p, q))
        assert [*b.centre("a1"), *b.centre("a2")] == pytest.approx(before, abs=0.1)
    assert b.canvas.evaluate(OVERLAPS)["outside"] == 0
    page.mouse.click(*b.centre("a2"))
    b.widget.get_by_label("Final weight", exact=True).fill("1")
    b.press("Enter")
    b.expect_spoken("State a2, final weight 1")
    assert b.holds("e.value == A")
    assert b.holds("list(e.value.positions)") == ["a1", "a2", "a3"]


def test_drawing_example_4_1_with_keys_alone(page, board):
    b = board("by_keys")
    b.widget.get_by_label("Structure").select_option("product")
    b.widget.get_by_label("Download as").focus()
    b.press("Tab")
    expect(b.canvas).to_be_focused()
    expect(b.widget).to_contain_text("N adds a state")
    b.press("n")
    b.expect_spoken("State a3")
    at = 3
    for p, q, label in ARROWS:
        b.press(*["ArrowRight"] * ((int(p[1]) - at) % 3), "a")
        b.press(*["ArrowRight"] * ((int(q[1]) - int(p[1])) % 3))
        b.expect_spoken(f"State {q}")
        b.press("Enter")
        b.type_label(label)
        b.expect_spoken(spoken(p, q))
        at = int(p[1])
    b.press("ArrowLeft", "f")
    b.expect_spoken("State a2, final weight 1")
    assert b.holds("e.value == A")

    x, y = b.holds("e.value.positions['a2']")
    page.keyboard.down("Shift")
    b.press("ArrowDown", "ArrowDown", "ArrowLeft")
    page.keyboard.up("Shift")
    b.press("Enter")
    page.keyboard.type("end")
    b.press("Enter", "ArrowDown")
    b.expect_spoken("Loop at end")
    assert b.holds("e.value.positions['end']") == (x - 10, y + 20)
    b.press("Delete")
    expect(b.named("Loop at end")).to_have_count(0)
    b.press("Delete")
    expect(b.named("State")).to_have_count(2)
    b.press(*["Control+z"] * 4)
    expect(b.named("Loop at a2")).to_be_attached()
    assert b.holds("(e.value == A, e.value.positions['a2'])") == (True, (x, y))


def test_drawing_by_touch(page, board):
    if not page.is_chromium:
        pytest.skip("touches are sent through Chromium's own protocol")
    b, session = board("by_touch"), page.context.new_cdp_session(page)

    def touch(*moments, at=None):
        for k, points in enumerate([*moments, []]):
            kind = "touchStart" if k == 0 else "touchMove" if points else "touchEnd"
            fingers = [{"x": x, "y": y, "id": n} for n, (x, y) in enumerate(points)]
            when = {"timestamp": at} if at else {}
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers, **when})

    spot, now = b.ground(0.5, 0.2), page.evaluate("Date.now() / 1000")
    touch([spot], at=now)
    touch([spot], at=now + 0.2)
    expect(b.named("State")).to_have_count(3)
    touch([b.rim("a1")], [spot], [b.centre("a3")])
    b.type_label("a/0.3, b")
    b.expect_spoken("Arrow from a1 to a3: a with weight 0.3, b with weight 1")
    assert b.holds("tuple(e.value.alphabet)") == ("a", "b")
    lower = spot[0] - 20, spot[1] + 170
    touch([spot], [lower], [lower])
    assert b.centre("a3") == pytest.approx(lower, abs=2)
    (x, y), width = b.ground(0.08, 0.5), b.box("a1")["width"]
    touch(*([(x, y - far), (x, y + far)] for far in (80, 60, 40)))
    assert b.box("a1")["width"] == pytest.approx(width / 2, rel=0.1)


def test_an_arrow_and_its_cell_light_each_other(page, board):
    b = board("example")
    box = b.named("Arrow from a1 to a2").locator("text").bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(b.widget.locator("input.fz-lit")).to_have_attribute("aria-label", "δ x a1 to a2")
    b.widget.get_by_label("δ x a3 to a3").focus()
    expect(b.canvas.locator(".fz-chosen")).to_have_attribute(
        "aria-label", "Loop at a3: x with weight 0.5"
    )


@pytest.mark.parametrize(("label", "reason"), [("x/7", "from 0 to 1"), ("<b>", "not a letter")])
def test_a_bad_label_stays_with_its_reason(page, board, label, reason):
    b = board("example")
    b.drag(b.rim("a2"), b.centre("a1"))
    b.type_label(label)
    expect(b.canvas.locator(".fz-wrong")).to_have_text(label)
    expect(b.widget.get_by_role("alert")).to_contain_text(reason)
    assert b.holds("e.value == A and e.has_faults")
    b.press("Control+z")
    expect(b.named("Arrow from a2 to a1")).to_have_count(0)


def test_keys_wait_for_the_kernel_and_never_reach_the_notebook(page, board):
    b, cells = board("example"), page.locator(".jp-Cell").count()
    b.button("Fit").click()
    b.press("b")
    page.mouse.click(*b.centre("a1"))
    page.evaluate(f"() => {{ {KERNEL}.requestExecute({{code: 'import time; time.sleep(1)'}}); }}")
    b.press(*"xbddm", "n", "f", "a", "Enter", "y", "Enter")
    expect(b.named("Loop at a4: y")).to_be_attached()
    assert b.holds("list(map(int, e.value.final))") == [0, 1, 0, 1]
    assert page.locator(".jp-Cell").count() == cells
    b.press(*["Control+z"] * 3)
    expect(b.named("State")).to_have_count(3)


def test_choosing_moves_nothing_and_escape_ends_a_drag(page, board):
    b = board("example")
    b.button("Fit").click()
    page.mouse.click(*b.ground(0.03, 0.1))
    cell = b.widget.get_by_label("τ a2")

    def offset():
        return cell.bounding_box()["y"] - b.canvas.bounding_box()["y"]

    before, centre = offset(), b.centre("a1")
    page.mouse.move(*b.rim("a1"))
    page.mouse.down()
    page.mouse.move(*b.ground(0.5, 0.1), steps=3)
    assert offset() == pytest.approx(before, abs=0.5)
    b.press("Escape")
    page.mouse.move(*b.ground(0.6, 0.1), steps=3)
    page.mouse.up()
    assert b.centre("a1") == pytest.approx(centre, abs=0.5)


def test_a_word_is_walked(board):
    b = board("example")
    b.widget.get_by_label("Word").fill("xx")
    expect(b.canvas.locator(".fz-reached")).to_have_text(["1", "0.5"])
    expect(b.named("Arrow from a3 to a2")).to_contain_class("fz-on-path")
    b.button("One letter back").click()
    expect(b.canvas.locator(".fz-reached")).to_have_text(["0.5", "1"])
    expect(b.named("Arrow from a3 to a2")).not_to_contain_class("fz-on-path")
    expect(b.named("Arrow from a1 to a3")).to_contain_class("fz-on-path")
    b.widget.get_by_label("Word").fill("")


def test_nothing_overlaps_in_any_example(board):
    b = board("example")
    for name, A in EXAMPLES.items():
        b.widget.get_by_label("Load an example").select_option(name)
        b.button("Python source").click()
        expect(b.widget.get_by_label("Python source")).to_have_value(fz.widgets.Editor(A).source)
        b.button("Python source").click()
        assert not any(b.canvas.evaluate(OVERLAPS).values()), (name, b.canvas.evaluate(OVERLAPS))


def test_dragging_needs_no_kernel_and_the_view_pans_and_zooms(page, board):
    b = board("large")
    expect(b.named("State")).to_have_count(30)
    b.canvas.focus()  # An editor that gets the focus asks for newer saved work.
    assert b.holds("len(e.value)") == 30
    page.evaluate(COUNT_MESSAGES)
    (x, y), arrow = b.centre("a1"), b.named("Arrow from a1 ").first.locator(".fz-shaft")
    course = arrow.get_attribute("d")
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 30, y + 20, steps=5)
    assert b.centre("a1") == pytest.approx((x + 30, y + 20), abs=1.5)
    assert arrow.get_attribute("d") != course
    assert page.evaluate("sent") == 0
    page.mouse.up()
    expect(b.button("Undo")).to_be_enabled()

    corner, width = b.ground(0.02, 0.1), b.box("a1")["width"]
    b.drag(corner, (corner[0] + 40, corner[1]))
    assert b.centre("a1") == pytest.approx((x + 70, y + 20), abs=2)
    b.button("Zoom in").click()
    assert b.box("a1")["width"] == pytest.approx(1.25 * width, rel=0.03)
    moved = b.holds("e.value.positions['a1']")
    b.button("Tidy").click()
    expect(arrow).to_have_attribute("d", course)
    assert b.holds("e.value.positions['a1']") != moved
