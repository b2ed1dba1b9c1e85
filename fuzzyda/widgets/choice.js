// A menu or a slider that stands in for one of ipywidgets. Follows live.js.

function render(context) {
  const { label, options, isSlider } = context.model.get("_view");
  const control = isSlider
    ? element("input", { type: "range", min: 0, max: options.length - 1 })
    : element("select", {}, ...options.map((text, at) => new Option(text, at)));
  const readout = element("span", { class: "fz-counter", "aria-hidden": "true" });
  const root = element("div", { class: "fz" }, element("label", { class: "fz-bar" }, label, control, isSlider ? readout : ""));
  const kernel = connect(context, root, ({ index }) => {
    if (!control.matches(":active")) control.value = index;
    readout.textContent = options[index];
    if (isSlider) control.setAttribute("aria-valuetext", options[index]);
  });
  control.addEventListener("input", () => kernel.send(["choose", Number(control.value)]));
}

export default { render };
