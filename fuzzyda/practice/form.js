// The boxes, buttons and replies of an exercise's form. Follows boxes.js.

function render(context) {
  const { boxes: layout, how, actions } = context.model.get("_view");
  const verdict = element("div", { role: "status" });
  const help = element("div", { "aria-live": "polite" });
  const solved = element("span", { class: "fz-solved" });
  const root = element("div", { class: "fz fz-form" });
  const kernel = connect(context, root, draw);
  let isEditedHere = false;

  function change() {
    isEditedHere = true;
    verdict.replaceChildren();
    kernel.send(["change", boxes.texts()]);
  }

  const check = () => kernel.sendOnce(["check", boxes?.texts() ?? []]);
  const paste = (at, text) => kernel.send(["paste", at, text]);
  const boxes = layout && answerBoxes(layout, { check, change, paste });
  const buttons = actions.map((name) =>
    name === "Check" ? singleButton(name, check, { class: "fz-main" }) : singleButton(name, () => kernel.send([name.toLowerCase()])),
  );
  root.append(boxes ?? "", markup("div", how, { class: "fz-how" }), element("div", { class: "fz-bar" }, ...buttons, solved), verdict, help);
  enliven(root);
  context.model.on("msg:custom", ({ pasted }) => {
    boxes.fill(pasted);
    change();
  });

  // The kernel hears of an edit in the editor only when its cell is left.
  function forgetVerdict(event) {
    if (event.target.dataset.place && wholeOf(root).contains(event.target)) verdict.replaceChildren();
  }
  document.addEventListener("input", forgetVerdict);

  function draw(view) {
    if (!isEditedHere) boxes?.fill(view.texts);
    verdict.innerHTML = view.verdict;
    help.innerHTML = view.help;
    solved.textContent = view.solved ? "✓ You have solved this before." : "";
  }

  return () => document.removeEventListener("input", forgetVerdict);
}

export default { render };
