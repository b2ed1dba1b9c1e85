// The kernel draws each frame and marks each answer. Follows boxes.js.

function questionForm({ prompt, choices, boxes: layout, given }, { send, sendOnce }, change) {
  const check = () => sendOnce(["answer", boxes.texts()]);
  const checkIfBegun = () => boxes.texts().some(Boolean) && check();
  const paste = (at, text) => send(["paste", at, text]);
  const boxes = layout && answerBoxes(layout, { check: checkIfBegun, change, paste });
  const picks = choices.map((html, at) => singleButton(markup("span", html), () => sendOnce(["answer", at])));
  const hint = singleButton("Hint", () => send(["hint"]));
  const showMe = singleButton("Show me", () => sendOnce(["reveal"]));
  return element(
    "div",
    { class: "fz-bar fz-question", role: "group", "aria-label": "Your turn", tabindex: -1 },
    markup("span", prompt),
    ...(boxes ? [boxes, singleButton("Check", check)] : [element("span", { class: "fz-choices" }, ...picks)]),
    element("span", { class: "fz-help" }, hint, showMe),
    markup("div", given, { class: "fz-part fz-given" }),
  );
}

function render(context) {
  const question = element("div");
  const feedback = element("div", { role: "status" });
  const hints = element("div", { class: "fz-ending", role: "status" });
  const stage = element("div");
  const spoken = element("div", { class: "fz-unseen", "aria-live": "polite" });
  const root = element("div", { class: "fz fz-stepper" }, question, feedback, hints, stage, spoken);
  const kernel = connect(context, root, draw);
  const update = controls(root, (where) => kernel.send(["go", where]));
  let shown = {};

  // What was said of an answer does not hold for a changed one.
  function forgetFeedback() {
    if (!feedback.hasChildNodes()) return;
    feedback.replaceChildren();
    kernel.send(["change"]);
  }

  context.model.on("msg:custom", ({ pasted }) => question.querySelector(".fz-answer")?.fill(pasted));

  function draw(view) {
    const hadFocus = hasFocus(root);
    const isNewQuestion = view.at !== shown.at || view.asking?.prompt !== shown.asking?.prompt;
    if (isNewQuestion) question.replaceChildren(...(view.asking ? [questionForm(view.asking, kernel, forgetFeedback)] : []));
    feedback.className = `fz-${view.tone}`;
    feedback.innerHTML = view.feedback;
    hints.innerHTML = view.hints;
    if (view.html !== shown.html) {
      const { scrollLeft = 0, scrollTop = 0 } = stage.querySelector(".fz-picture") ?? {};
      stage.innerHTML = view.html;
      stage.querySelector(".fz-picture")?.scrollTo(scrollLeft, scrollTop);
      spoken.textContent = stage.querySelector(".fz-said")?.textContent ?? "";
      settle(stage);
    }
    update(view);
    shown = view;
    // What had the focus may be gone, and the keys must go on working. A choice never gets the
    // focus, or one Enter too many would pick it.
    const first = isNewQuestion && (question.querySelector("input") ?? question.firstChild);
    if (hadFocus && (first || !hasFocus(root))) {
      (first || root.querySelectorAll(".fz-bar button")[2]).focus({ preventScroll: true });
    }
  }
}

export default { render };
