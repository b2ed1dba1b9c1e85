// The kernel draws each frame and marks each answer. Follows controls.js.

function markup(tag, html, attributes = {}) {
  const made = element(tag, attributes);
  made.innerHTML = html;
  return made;
}

function questionForm({ prompt, choices, cells }, send) {
  const inputs = cells.map((row) =>
    row.map((name) => element("input", { "aria-label": `Entry ${name}`, autocomplete: "off" })),
  );
  const check = () => send("answer", inputs.flat().map((input) => input.value));
  const boxes = element("span", {
    class: "fz-answer",
    style: `grid-template-columns: repeat(${cells[0]?.length}, auto)`,
    onkeydown: (event) => event.key === "Enter" && check(),
  });
  boxes.append(...inputs.flat());
  const picks = choices.map((html, at) =>
    markup("button", html, { type: "button", onclick: () => send("answer", at) }),
  );
  return element(
    "div",
    { class: "fz-bar fz-question", role: "group", "aria-label": "Your turn" },
    markup("span", prompt),
    ...(cells.length ? [boxes, button("Check", check)] : picks),
    element("span", { class: "fz-help" }, button("Hint", () => send("hint")), button("Show me", () => send("reveal"))),
  );
}

function render({ model, el }) {
  const send = (...message) => model.send(message);
  const question = element("div");
  const feedback = element("div", { role: "status" });
  const stage = element("div");
  const spoken = element("div", { class: "fz-unseen", "aria-live": "polite" });
  const root = element("div", { class: "fz fz-stepper" }, question, feedback, stage, spoken);
  const update = controls(root, (where) => send("go", where));
  let shown = {};

  function draw() {
    const view = model.get("_view");
    const hadFocus = root.contains(document.activeElement);
    const isNewQuestion = view.at !== shown.at || view.asking?.prompt !== shown.asking?.prompt;
    if (isNewQuestion) question.replaceChildren(...(view.asking ? [questionForm(view.asking, send)] : []));
    feedback.className = `fz-${view.tone}`;
    feedback.innerHTML = view.feedback;
    if (view.html !== shown.html) {
      const { scrollLeft = 0, scrollTop = 0 } = stage.querySelector(".fz-picture") ?? {};
      stage.innerHTML = view.html;
      stage.querySelector(".fz-picture")?.scrollTo(scrollLeft, scrollTop);
      spoken.textContent = stage.querySelector(".fz-said")?.textContent ?? "";
      settle(stage);
    }
    update(view);
    shown = view;
    // What had the focus may be gone, and the keys must go on working.
    const first = isNewQuestion && question.querySelector("input, button");
    if (hadFocus && (first || !root.contains(document.activeElement))) {
      (first || root.querySelectorAll(".fz-bar button")[2]).focus({ preventScroll: true });
    }
  }

  model.on("change:_view", draw);
  el.append(root);
  draw();
}

export default { render };
