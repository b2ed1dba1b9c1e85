// HTML that the kernel keeps up to date. Follows live.js.

function render(context) {
  const content = element("div");
  connect(context, element("div", { class: "fz" }, content), (html) => (content.innerHTML = html), "value");
}

export default { render };
