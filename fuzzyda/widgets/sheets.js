// The matrices of the editor, and the names of its states and letters. Follows boxes.js.

const INITIAL = -2;
const FINAL = -1;

// A text box that reports an edit when it is left. JupyterLab fires no `change` on Enter.
function box(label, place, report, attributes = {}) {
  const input = element("input", { "aria-label": label, "data-place": place, spellcheck: "false", autocomplete: "off", ...attributes });
  input.commit = () => {
    if (input.value === input.settled) return;
    input.settled = input.value;
    report(input.value);
  };
  input.addEventListener("focus", () => input.select());
  input.addEventListener("blur", input.commit);
  input.addEventListener("keydown", (event) => {
    if (event.key === "Enter") input.commit();
    if (event.key !== "Escape" || input.value === input.settled) return;
    event.preventDefault();
    input.value = input.settled;
  });
  return input;
}

function setText(input, text) {
  const isBeingTyped = hasFocus(input) && input.value !== input.settled;
  if (!isBeingTyped && input.value !== text) {
    input.value = text;
    if (hasFocus(input)) input.select();
  }
  input.settled = text;
  input.style.minWidth = `${Math.min(text.length, 12) + 1.5}ch`;
}

function moveWithin(table, input, i, j, event) {
  const { selectionStart: start, selectionEnd: end, value } = input;
  const isWhole = end - start === value.length;
  const [down, right] = {
    ArrowUp: [-1, 0],
    ArrowDown: [1, 0],
    Enter: [1, 0],
    ArrowLeft: isWhole || end === 0 ? [0, -1] : null,
    ArrowRight: isWhole || start === value.length ? [0, 1] : null,
  }[event.key] ?? [0, 0];
  if (!down && !right) return;
  event.preventDefault();
  const at = (row, column) => table.tBodies[0].rows[row]?.querySelectorAll("td input")[column];
  // Past the end of a column Enter goes on to the next, and sideways the next grid begins.
  const beside = (right > 0 ? table.nextElementSibling : table.previousElementSibling)?.tBodies[0].rows;
  const across = right && beside && [...beside[Math.min(i, beside.length - 1)].querySelectorAll("td input")].at(right > 0 ? 0 : -1);
  const target = at(i + down, j + right) || across || (event.key === "Enter" && down > 0 && at(0, j + 1));
  (target || input).focus();
  (target || input).select();
}

function gridTable({ key, cells }, send) {
  const table = element("table", { class: "fz-sheet" });
  const heads = cells[0].map(() => element("th"));
  table.createTHead().append(element("tr", {}, element("th", { class: "fz-corner" }), ...heads));
  const rows = cells.map((row, i) => {
    const inputs = row.map((_, j) => {
      const fill = (text) => send("fill", key, i, j, text);
      const input = box("", `${key} ${i} ${j}`, fill);
      input.addEventListener("keydown", (event) => moveWithin(table, input, i, j, event));
      onBlockPasted(input, (text) => {
        input.value = input.settled;
        fill(text);
      });
      return element("td", {}, input);
    });
    return element("tr", {}, element("th"), ...inputs);
  });
  table.createTBody().append(...rows);
  return table;
}

// Write the names of the states and the letter around a grid, and what is in its cells.
function fillGrid(table, view, { key, cells }) {
  const letter = view.letters[key];
  const title = { [INITIAL]: "σ", [FINAL]: "τ" }[key] ?? (view.examples ? `δ ${letter}` : letter);
  const [corner, ...heads] = table.tHead.rows[0].cells;
  corner.replaceChildren(...(key >= 0 && view.examples ? ["δ", element("sub", {}, letter)] : [title]));
  heads.forEach((head, j) => (head.textContent = key === FINAL ? "\u00a0" : view.states[j]));
  cells.forEach((row, i) => {
    const [head, ...places] = table.tBodies[0].rows[i].cells;
    head.textContent = key === INITIAL ? "" : view.states[i];
    row.forEach(([text, fault, degree], j) => {
      const input = places[j].firstChild;
      const states = [key === INITIAL ? [] : view.states[i], key === FINAL ? [] : view.states[j]].flat();
      setText(input, text);
      input.title = fault;
      input.dataset.isUsed = Boolean(fault || degree);
      input.setAttribute("aria-label", `${title} ${states.join(" to ")}`);
      input.setAttribute("aria-invalid", String(Boolean(fault)));
      input.style.setProperty("--degree", degree);
    });
  });
}

// The names of the states or the letters. The button comes first, so that it stays where it is.
function nameList(kind, send, remove) {
  const add = button(`Add ${kind}`, () => send(`add ${kind}`), { class: "fz-add" });
  const list = element("div", { class: "fz-bar" }, add);
  const chip = (at) =>
    element(
      "span",
      { class: "fz-chip" },
      box(`Name of ${kind} ${at + 1}`, `${kind} ${at}`, (text) => send(`rename ${kind}`, at, text)),
      singleButton("×", () => remove(`remove ${kind}`, at)),
    );
  // Tab goes through all the names before it comes to the buttons that remove them.
  list.addEventListener("keydown", (event) => {
    const stops = [add, ...list.querySelectorAll("input"), ...list.querySelectorAll(".fz-chip button")];
    const next = event.key === "Tab" && stops[stops.indexOf(event.target) + (event.shiftKey ? -1 : 1)];
    if (!next) return;
    event.preventDefault();
    next.focus();
  });
  passInOneTab(list);
  list.show = (names) => {
    while (list.children.length <= names.length) list.append(chip(list.children.length - 1));
    while (list.children.length > names.length + 1) {
      if (hasFocus(list.lastChild)) add.focus();
      list.lastChild.remove();
    }
    names.forEach((name, at) => {
      const [input, cross] = list.children[at + 1].children;
      setText(input, name);
      cross.title = `Remove ${name}`;
      cross.setAttribute("aria-label", `Remove ${kind} ${name}`);
    });
  };
  return list;
}

// Light the cells of a state or an arrow of the diagram. Those of an arrow that are zero stay dark,
// unless all are.
function lightCells(grids, chosen) {
  for (const old of grids.querySelectorAll(".fz-lit")) old.classList.remove("fz-lit");
  if (!chosen) return;
  const { from, to } = chosen;
  const places = to === undefined ? [`${INITIAL} 0 ${from}`, `${FINAL} ${from} 0`] : [...grids.children].map((_, key) => `${key} ${from} ${to}`);
  const cells = places.map((place) => grids.querySelector(`[data-place="${place}"]`)).filter(Boolean);
  const used = cells.filter((cell) => to === undefined || cell.dataset.isUsed === "true");
  const lit = used.length ? used : cells;
  for (const cell of lit) cell.classList.add("fz-lit");
  if (!hasFocus(grids)) reveal(grids, lit[0]);
}
