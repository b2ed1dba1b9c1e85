// The kernel holds the draft, and the page only shows it and reports edits. Follows boxes.js.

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
    if (event.key === "Escape") input.value = input.settled;
  });
  return input;
}

function setText(input, text) {
  const isBeingTyped = input === document.activeElement && input.value !== input.settled;
  if (!isBeingTyped && input.value !== text) {
    input.value = text;
    if (input === document.activeElement) input.select();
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
  list.show = (names) => {
    while (list.children.length <= names.length) list.append(chip(list.children.length - 1));
    while (list.children.length > names.length + 1) {
      if (list.lastChild.contains(document.activeElement)) add.focus();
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

function menu(label, choose) {
  const select = element("select", { "aria-label": label, onchange: () => choose(select.value) });
  select.offer = (options, chosen) => {
    if (select.length !== options.length) select.replaceChildren(...options.map((name) => new Option(name, name)));
    select.value = chosen;
  };
  return select;
}

function offerFile(name, content) {
  const href = URL.createObjectURL(new Blob([content]));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function render(context) {
  const { model } = context;
  const root = element("div", { class: "fz fz-editor" });
  const kernel = connect(context, root, draw);
  const send = (...message) => kernel.send(message);
  const LOAD = "Examples…";
  const structure = menu("Structure", (name) => send("structure", name));
  const example = menu("Load an example", (name) => name !== LOAD && send("load", name));
  const DOWNLOAD = "Download…";
  let isWaitingForFile = false; // Every view of this editor hears the answer, and one must act on it.
  const download = menu("Download as", (title) => {
    isWaitingForFile = title !== DOWNLOAD;
    if (isWaitingForFile) send("download", title.match(/\((.*)\)/)[1]);
  });
  model.on("msg:custom", (message, [content]) => {
    if (isWaitingForFile) offerFile(message.download, content);
    isWaitingForFile = false;
  });
  const chooser = element("input", { type: "file", hidden: "", "aria-label": "File to upload" });
  chooser.addEventListener("change", async () => {
    const [file] = chooser.files;
    if (!file) return;
    if (file.size > model.get("_view").largest) faults.textContent = `✗ ${file.name} is too large to upload. Use fz.load.`;
    else kernel.send(["upload", file.name], [await file.arrayBuffer()]);
    chooser.value = "";
  });
  const upload = button("Upload", () => chooser.click());
  const notices = element("div", { class: "fz-notices", role: "status" });
  const undo = button("Undo", () => send("undo"));
  const redo = button("Redo", () => send("redo"));
  const code = element("textarea", { readonly: "", hidden: "", "aria-label": "Python source" });
  const python = button("Python source", () => {
    code.hidden = !code.hidden;
    python.setAttribute("aria-pressed", String(!code.hidden));
    if (code.hidden) return;
    code.select();
    navigator.clipboard?.writeText(code.value).then(() => (status.textContent = "Copied."), () => {});
  });
  python.classList.add("fz-local"); // Work can still be rescued when the kernel has stopped.
  const status = element("span", { role: "status" });
  const [states, letters] = ["state", "letter"].map((kind) => nameList(kind, send, (...message) => kernel.sendOnce(message)));
  const grids = element("div", { class: "fz-sheets" });
  const picture = element("div", { class: "fz-beside" });
  const faults = element("div", { class: "fz-fails", role: "alert" });
  const word = element("input", { placeholder: "ε", size: 12, oninput: () => send("word", word.value) });
  const run = element("span", { class: "fz-run", role: "status" });
  const wordBar = element("div", { class: "fz-bar" }, element("label", {}, "Word ", word), run);
  root.append(
    element("div", { class: "fz-bar" }, structure, example, undo, redo, python, upload, chooser, download, status),
    states,
    letters,
    element("div", { class: "fz-desk" }, grids, picture),
    faults,
    notices,
    wordBar,
    code,
  );
  enliven(root);
  root.addEventListener("keydown", (event) => {
    const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
    if (!["z", "y"].includes(key) || event.target === word) return;
    event.preventDefault();
    event.target.commit?.();
    send(key === "y" || event.shiftKey ? "redo" : "undo");
  });
  let shape = "";

  // Cells are made afresh only when their number changes, so that typing ahead is never lost.
  function rebuild(view) {
    const place = grids.contains(document.activeElement) && document.activeElement.dataset.place;
    grids.replaceChildren(...view.grids.map((grid) => gridTable(grid, send)));
    return place && (grids.querySelector(`[data-place="${place}"]`) ?? states.firstChild);
  }

  function draw(view) {
    const before = shape;
    shape = `${view.states.length} ${view.letters.length}`;
    const refocus = shape !== before && rebuild(view);
    states.show(view.states);
    letters.show(view.examples ? view.letters : []);
    view.grids.forEach((grid, at) => fillGrid(grids.children[at], view, grid));
    const wrong = [...grids.querySelectorAll("[aria-invalid=true]")];
    const reasons = wrong.map((input) => `${input.getAttribute("aria-label")}: ${input.title}`);
    if (view.refusal) reasons.unshift(view.refusal);
    const kept = wrong.length ? " The last good values stay in use." : "";
    const more = reasons.length > 1 ? ` (${reasons.length - 1} more.)` : "";
    faults.textContent = reasons.length ? `✗ ${reasons[0]}${more}${kept}` : "";
    structure.offer(view.structures, view.structure);
    example.offer([LOAD, ...(view.examples ?? [])], LOAD);
    download.offer([DOWNLOAD, ...(view.formats ?? [])], DOWNLOAD);
    notices.replaceChildren(...view.notices.map((notice) => element("div", {}, `Note: ${notice}`)));
    letters.hidden = example.hidden = upload.hidden = download.hidden = wordBar.hidden = python.hidden = !view.examples;
    setEnabled(undo, view.undo);
    setEnabled(redo, view.redo);
    picture.innerHTML = view.picture;
    settle(picture);
    run.innerHTML = view.run ?? "";
    code.value = view.source ?? "";
    code.rows = Math.min(code.value.split("\n").length, 14);
    status.textContent = "";
    if (refocus) refocus.focus();
  }
}

export default { render };
