"""The widgets in a host that offers only what anywidget specifies: dark, and in a shadow root."""

import io

import pytest
from matplotlib.image import imread
from playwright.sync_api import expect

import fuzzyda as fz
from fuzzyda.widgets import Editor, Stepper, TNorm, Workbench
from fuzzyda.widgets.composite import anywidgets_of
from tests.helpers.board import PASTE, Board
from tests.helpers.browser import chromium, needs_chromium

pytestmark = [needs_chromium, pytest.mark.xdist_group("another host")]

A = fz.examples.thesis_4_1
PAGE = """<body style="background: #181c1a; color: #eee">
<button>Before</button><main></main><button>After</button></body>"""
MOUNT = """async (state) => {
    const listeners = {};
    const emit = (name, ...details) => listeners[name]?.forEach((each) => each(...details));
    const model = {
        get: (name) => state[name],
        on: (name, call) => (listeners[name] ??= new Set()).add(call),
        off: (name, call) => listeners[name].delete(call),
        async send(message, _, buffers = []) {
            const bytes = buffers.map((buffer) => [...new Uint8Array(buffer)]);
            const [changes, messages] = await toPython(message, bytes);
            Object.assign(state, changes);
            for (const name in changes) emit(`change:${name}`);
            for (const [content, files] of messages) {
                const views = files.map((file) => new DataView(Uint8Array.from(file).buffer));
                emit("msg:custom", content, views);
            }
            console.debug("answered");
        },
    };
    const shadow = document.querySelector("main").attachShadow({ mode: "open" });
    shadow.innerHTML = `<style>${state._css}</style><div></div>`;
    const source = URL.createObjectURL(new Blob([state._esm], { type: "text/javascript" }));
    (await import(source)).default.render({ model, el: shadow.lastChild });
}"""


def plain(value):
    """The value, if it is of exactly the types that JSON has. A host need not send any other."""
    assert type(value) in (dict, list, str, int, float, bool, type(None)), repr(value)[:200]
    if isinstance(value, dict | list):
        for part in [*value, *value.values()] if isinstance(value, dict) else value:
            plain(part)
    return value


def state_of(widget):
    names = "_esm", "_css", "_view", "_reached", "_verdict", "_is_outdated", "value"
    return plain(widget.get_state([name for name in names if name in widget.keys]))


@pytest.fixture(scope="module")
def browser():
    with chromium() as page:
        yield page.context.browser


@pytest.fixture
def show(browser):
    """Put a widget into a page, and give that page."""
    page, errors = browser.new_page(viewport={"width": 900, "height": 900}, offline=True), []
    page.on("pageerror", lambda error: errors.append(error))

    def mount(widget):
        sent = []
        widget._send = lambda message, buffers=None: sent.append((message, buffers or []))

        def receive(message, buffers):
            before = state_of(widget)
            sent.clear()
            widget._handle_custom_msg(message, [memoryview(bytes(each)) for each in buffers])
            changes = {name: now for name, now in state_of(widget).items() if now != before[name]}
            custom = [(m["content"], [*map(list, b)]) for m, b in sent if m["method"] == "custom"]
            return [changes, custom]

        page.expose_function("toPython", receive)
        page.set_content(PAGE)
        page.evaluate(MOUNT, state_of(widget))
        return page

    yield mount
    page.close()
    assert errors == []


def upload(page, name, content):
    file = {"name": name, "mimeType": "text/plain", "buffer": content}
    page.get_by_label("File to upload").set_input_files(file)


def test_every_part_of_every_widget_sends_plain_data():
    form = fz.practice.exercise("derivative").form()
    parts = [part for whole in (Workbench(A), TNorm(), form) for part in anywidgets_of(whole)]
    assert len([state_of(part) for part in parts]) == 10


def test_a_workbench_has_its_menu_without_ipywidgets(show):
    _, _, menu, _ = anywidgets_of(bench := Workbench(A))
    page = show(menu)
    with page.expect_console_message(lambda message: message.text == "answered"):
        page.get_by_label("Method").select_option(label="brzozowski")
    assert bench.method.value == "brzozowski"


def test_a_quiz_keeps_the_focus(show):
    page = show(Stepper(fz.reverse_nerode, A, quiz=True))
    expect(page.locator(".fz-said")).to_contain_text("The tree starts")
    page.get_by_role("button", name="Next").click()
    expect(page.get_by_label("Entry a1")).to_be_focused()
    page.get_by_label("Entry a1").evaluate(PASTE, "0.5 1 1")
    expect(page.get_by_label("Entry a3")).to_have_value("1")


def test_a_label_opens_under_a_double_click_and_keys_typed_ahead_arrive(show):
    page = show(editor := Editor(A))
    board = Board(page, page.locator("main"))
    label = board.named("Arrow from a1 to a2").locator("text").bounding_box()
    page.mouse.dblclick(label["x"] + label["width"] / 2, label["y"] + label["height"] / 2)
    board.type_label("x/0.25")
    board.expect_spoken("Arrow from a1 to a2: x with weight 0.25")
    board.press("n", "f")
    board.expect_spoken("State a4, final")
    assert len(editor.value) == 4


def test_the_diagram_is_light_on_dark_and_follows_the_theme(show):
    page = show(Editor(A))
    for colour, is_dark in ("#eee", True), ("#111", False):
        page.evaluate("colour => document.body.style.color = colour", colour)
        grey = imread(io.BytesIO(page.locator(".fz-canvas").screenshot()))[8:-8, 8:-8, :3].mean(2)
        assert (grey.mean() < 0.3) == is_dark
        assert grey.max() - grey.min() > 0.6


def test_a_paste_leaves_nothing_outside_and_a_zero_cell_draws_no_arrow(show):
    page = show(Editor())
    is_inside = """(canvas) => {
        const outer = canvas.getBoundingClientRect();
        const inner = canvas.querySelector("svg > g").getBoundingClientRect();
        return ["left", "top"].every((side) => inner[side] >= outer[side] - 6)
            && ["right", "bottom"].every((side) => inner[side] <= outer[side] + 6);
    }"""
    cell = page.get_by_label("δ x a1 to a1")
    cell.click()
    expect(page.get_by_text("There is no such arrow")).to_be_visible()
    expect(page.locator(".fz-sketch")).to_be_hidden()
    for size in 3, 4, 5, 6:
        cell.evaluate(PASTE, (" ".join(["0.125"] * size) + "\n") * size)
        expect(page.get_by_label("Loop at")).to_have_count(size)
        assert page.locator(".fz-canvas").evaluate(is_inside), size
    expect(cell).to_be_focused()


def test_tab_passes_the_grids_until_they_are_used_and_escape_leaves(show):
    page = show(Editor(fz.examples.random_automaton("godel", 8)))
    before, after = (page.get_by_role("button", name=name) for name in ("Before", "After"))
    for start, key, end in (before, "Tab", after), (after, "Shift+Tab", before):
        start.focus()
        for _ in range(24):
            page.keyboard.press(key)
            if end.evaluate("button => button.matches(':focus')"):
                break
        expect(end).to_be_focused()
    page.get_by_label("δ x a1 to a1").click()
    page.keyboard.press("Tab")
    second = page.get_by_label("δ x a1 to a2")
    weight = second.input_value()
    for key in "7", "Escape":
        page.keyboard.press(key)
    expect(second).to_be_focused()
    expect(second).to_have_value(weight)
    for key in "Escape", "Tab":
        page.keyboard.press(key)
    expect(after).to_be_focused()


def test_an_option_that_a_message_names_has_a_control(show):
    page = show(editor := Editor(A))
    jflap = b"""<structure><type>fa</type><automaton><state id="0" name="p"><final/></state>
        <transition><from>0</from><to>0</to><read>0,1</read></transition></automaton></structure>"""
    upload(page, "mine.jff", jflap)
    expect(page.locator(".fz-notices")).to_contain_text("initial")
    page.get_by_role("button", name='Read with labels="choices"').click()
    expect(page.get_by_label("Name of letter")).to_have_count(2)
    assert editor.value.alphabet == ("0", "1")

    upload(page, "mine.csv", "from,letter,to\n,,č d\nč d,a,č d\nč d".encode("cp1250"))
    page.get_by_label("Read with encoding").select_option("cp1250")
    expect(page.get_by_label("Name of state 1")).to_have_value("č d")


def test_a_download_can_number_the_states(show):
    page = show(Editor(fz.nfa({"p q": {"a": "p q"}}, "p q", ["p q"])))
    page.get_by_label("Download as").select_option(label="AT&T text (.att)")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download with rename=True").click()
    assert list(map(str, fz.load(download.value.path()).states)) == ["0"]
