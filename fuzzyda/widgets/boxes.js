// The boxes in which a quiz or a form takes its answer. Follows live.js.

// Call `take` with a pasted text that has several entries in it.
function onBlockPasted(input, take) {
  input.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    if (!/[\t\r\n]|\S[\s,;]+\S/.test(text)) return;
    event.preventDefault();
    take(/[\r\n]$/.test(text) ? text : `${text}\n`); // A line break marks it as a block.
  });
}

function boxesUnderHeads(heads, inputs) {
  const labels = inputs.map((input, at) => element("label", {}, markup("span", heads[at] ?? ""), input));
  return element("div", { class: "fz-line" }, ...labels);
}

function boxesInTable(rows, columns, inputs) {
  const line = (head, cells) => element("tr", {}, markup("th", head), ...cells);
  const body = inputs.map((row, i) => line(rows[i], row.map((input) => element("td", {}, input))));
  return element("table", {}, line("", columns.map((name) => markup("th", name))), ...body);
}

// Draws what `Boxes.view` gives. `texts` reads the boxes, and `fill` writes some of them.
function answerBoxes({ kind, rows, columns, labels, placeholder }, { check, change, paste }) {
  const isTick = kind === "tick";
  const attributes = { type: isTick ? "checkbox" : "text", placeholder, autocomplete: "off", autocapitalize: "off", spellcheck: "false" };
  const inputs = labels.map((row) => row.map((label) => element("input", { "aria-label": label, ...attributes })));
  const all = inputs.flat();
  const layout = rows.length ? boxesInTable(rows, columns, inputs) : boxesUnderHeads(columns, all);
  const boxes = element("div", { class: `fz-answer fz-of-${kind}`, oninput: change }, layout);
  boxes.texts = () => all.map((input) => (isTick ? (input.checked ? "✓" : "") : input.value));
  boxes.fill = (texts) => {
    for (const [at, text] of Object.entries(texts)) {
      if (isTick) all[at].checked = Boolean(text);
      else all[at].value = text;
    }
  };
  boxes.addEventListener("keydown", (event) => event.key === "Enter" && !event.repeat && !event.isComposing && check());
  if (kind === "weight" && all.length > 1) all.forEach((input, at) => onBlockPasted(input, (text) => paste(at, text)));
  return boxes;
}
