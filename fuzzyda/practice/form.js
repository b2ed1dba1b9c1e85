// The boxes, buttons and replies of an exercise's form. Follows boxes.js.

function render(context) {
  const { boxes: layout, how, actions } = context.model.get("_view");
  const verdict = element("div", { role: "status" });
  const help = element("div", { "aria-live": "polite" });
  const solved = element("span", { class: "fz-solved" });
  const root = element("div", { class: "fz fz-form" });
  const kernel = connect(context, root, draw);
  const saved = savedWorkLine(kernel, root);
  let loaded = null; // It changes when the texts come from elsewhere, and not while they are typed here.

  function change() {
    verdict.replaceChildren();
    kernel.send(["change", boxes.texts()]);
  }

  const check = () => kernel.sendOnce(["check", boxes?.texts() ?? []]);
  const paste = (at, text) => kernel.send(["paste", at, text]);
  const boxes = layout && answerBoxes(layout, { check, change, paste });
  const buttons = actions.map((name) =>
    name === "Check" ? singleButton(name, check, { class: "fz-main" }) : singleButton(name, () => kernel.send([name.toLowerCase()])),
  );
  root.append(saved.node, boxes ?? "", markup("div", how, { class: "fz-how" }), element("div", { class: "fz-bar" }, ...buttons, solved), verdict, help);
  enliven(root);
  context.model.on("msg:custom", ({ pasted }) => {
    boxes.fill(pasted);
    change();
  });

  // The kernel hears of an edit in the editor only when its cell is left.
  function forgetVerdict(event) {
    const [target] = event.composedPath();
    if (target.dataset?.place && wholeOf(root).contains(target)) verdict.replaceChildren();
  }
  document.addEventListener("input", forgetVerdict);

  function draw(view) {
    if (loaded !== view.loaded) boxes?.fill(view.texts);
    loaded = view.loaded;
    saved.show(view.saved);
    verdict.innerHTML = view.verdict;
    help.innerHTML = view.help;
    solved.textContent = view.solved ? "✓ You have solved this before." : "";
  }

  return () => {
    saved.close();
    document.removeEventListener("input", forgetVerdict);
  };
}

export default { render };
