"""Drawing in an editor, in a real browser."""

import ast

from playwright.sync_api import expect

KERNEL = "jupyterapp.shell.currentWidget.sessionContext.session.kernel"
EVALUATE = f"""async (value) => {{
    const reply = await {KERNEL}.requestExecute({{code: "", user_expressions: {{value}}}}).done;
    return reply.content.user_expressions.value.data["text/plain"];
}}"""
PASTE = """(input, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    input.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable:
    true}));
}"""


class Board:
    """An editor as its user meets it."""

    def __init__(self, page, widget, name=None):
        self.page, self.name = page, name
        self.widget = widget
        self.canvas = self.widget.get_by_role("application", name="Diagram")
        expect(self.canvas.locator(".fz-state").first).to_be_visible()
        self.canvas.evaluate("canvas => canvas.scrollIntoView({block: 'center'})")

    def holds(self, expression):
        """What an expression about the editor `e` gives in the kernel."""
        return ast.literal_eval(
            self.page.evaluate(EVALUATE, f"(lambda e: {expression})({self.name})")
        )

    def named(self, start):
        return self.canvas.locator(f'[aria-label^="{start}"]')

    def box(self, state):
        ring = self.canvas.locator(
            f'.fz-state:has(text:text-is("{state}"), tspan:text-is("{state}"))'
        )
        expect(ring).to_be_visible()
        for _ in range(20):  # A redraw may replace the ring between finding and measuring it.
            box = ring.locator(".fz-ground").evaluate("e => e.getBoundingClientRect().toJSON()")
            if box["width"]:
                return box
        raise AssertionError(f"{state} has no size")

    def centre(self, state):
        box = self.box(state)
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def rim(self, state):
        return self.box(state)["right"] + 1, self.centre(state)[1]

    def ground(self, across, down):
        box = self.canvas.bounding_box()
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(start[0] + 15, start[1] - 25, steps=2)
        self.page.mouse.move(*end, steps=3)
        self.page.mouse.up()

    def type_label(self, text):
        expect(self.canvas.get_by_label("Label", exact=True)).to_be_focused()
        self.page.keyboard.type(text)
        self.page.keyboard.press("Enter")

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def button(self, name):
        return self.widget.get_by_role("button", name=name, exact=True)

    def expect_spoken(self, start):
        expect(self.named(start)).to_be_attached()
        expect(self.canvas).to_have_attribute(
            "aria-activedescendant", self.named(start).get_attribute("id")
        )
