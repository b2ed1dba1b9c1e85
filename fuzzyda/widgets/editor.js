// The kernel holds the draft, and the page only shows it and reports edits. Follows controls.js.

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
    Enter: [event.shiftKey ? -1 : 1, 0],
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

function gridTable(view, { key, cells }, send) {
  const letter = view.letters[key];
  const title = { [INITIAL]: "σ", [FINAL]: "τ" }[key] ?? (view.examples ? `δ ${letter}` : letter);
  const heads = key === FINAL ? ["\u00a0"] : view.states;
  const table = element("table", { class: "fz-sheet" });
  const corner = key >= 0 && view.examples ? ["δ", element("sub", {}, letter)] : [title];
  table.createTHead().append(
    element("tr", {}, element("th", { class: "fz-corner" }, ...corner), ...heads.map((name) => element("th", {}, name))),
  );
  const rows = cells.map((row, i) => {
    const inputs = row.map((_, j) => {
      const states = [key === INITIAL ? [] : view.states[i], key === FINAL ? [] : view.states[j]].flat();
      const fill = (text) => send("fill", key, i, j, text);
      const input = box(`${title} ${states.join(" to ")}`, `${key} ${i} ${j}`, fill);
      input.addEventListener("keydown", (event) => moveWithin(table, input, i, j, event));
      input.addEventListener("paste", (event) => {
        const text = event.clipboardData.getData("text/plain");
        if (!/[\t\r\n]/.test(text)) return;
        event.preventDefault();
        input.value = input.settled;
        fill(text);
      });
      return element("td", {}, input);
    });
    return element("tr", {}, element("th", {}, key === INITIAL ? "" : view.states[i]), ...inputs);
  });
  table.createTBody().append(...rows);
  return table;
}

function nameList(kind, names, send) {
  const chips = names.map((name, at) =>
    element(
      "span",
      { class: "fz-chip" },
      box(`Name of ${kind} ${at + 1}`, `${kind} ${at}`, (text) => send(`rename ${kind}`, at, text)),
      button("×", () => send(`remove ${kind}`, at), { "aria-label": `Remove ${kind} ${name}`, title: `Remove ${name}` }),
    ),
  );
  return [...chips, button(`Add ${kind}`, () => send(`add ${kind}`), { "data-place": kind })];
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

function render({ model, el }) {
  const send = (...message) => model.send(message);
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
    else model.send(["upload", file.name], undefined, [await file.arrayBuffer()]);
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
  const status = element("span", { role: "status" });
  const names = element("div", { class: "fz-bar" });
  const grids = element("div", { class: "fz-sheets" });
  const picture = element("div", { class: "fz-beside" });
  const faults = element("div", { class: "fz-fails", role: "alert" });
  const word = element("input", { placeholder: "ε", size: 12, oninput: () => send("word", word.value) });
  const run = element("span", { class: "fz-run", role: "status" });
  const wordBar = element("div", { class: "fz-bar" }, element("label", {}, "Word ", word), run);
  const root = element(
    "div",
    { class: "fz fz-editor" },
    element("div", { class: "fz-bar" }, structure, example, undo, redo, python, upload, chooser, download, status),
    notices,
    names,
    element("div", { class: "fz-desk" }, grids, picture),
    faults,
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
  const at = (place) => root.querySelector(`[data-place="${place}"]`);
  let shape = "";

  // Boxes are made afresh only when the names change, so that typing ahead is never lost.
  function rebuild(view) {
    const focused = root.contains(document.activeElement) && document.activeElement;
    const letters = view.examples ? [element("span", { class: "fz-gap" }), ...nameList("letter", view.letters, send)] : [];
    names.replaceChildren(...nameList("state", view.states, send), ...letters);
    grids.replaceChildren(...view.grids.map((grid) => gridTable(view, grid, send)));
    return focused && !focused.isConnected && (at(focused.dataset.place) ?? at("state"));
  }

  function draw() {
    const view = model.get("_view");
    const before = shape;
    shape = JSON.stringify([view.states, view.letters]);
    const refocus = shape !== before && rebuild(view);
    const reasons = view.refusal ? [view.refusal] : [];
    for (const kind of view.examples ? ["state", "letter"] : ["state"]) {
      view[`${kind}s`].forEach((name, number) => setText(at(`${kind} ${number}`), name));
    }
    for (const { key, cells } of view.grids) {
      cells.forEach((row, i) =>
        row.forEach(([text, fault, degree], j) => {
          const input = at(`${key} ${i} ${j}`);
          setText(input, text);
          input.title = fault;
          input.setAttribute("aria-invalid", String(Boolean(fault)));
          input.style.setProperty("--degree", degree);
          if (fault) reasons.push(`${input.getAttribute("aria-label")}: ${fault}`);
        }),
      );
    }
    const kept = root.querySelector("[aria-invalid=true]") ? " The last good values stay in use." : "";
    const more = reasons.length > 1 ? ` (${reasons.length - 1} more.)` : "";
    faults.textContent = reasons.length ? `✗ ${reasons[0]}${more}${kept}` : "";
    structure.offer(view.structures, view.structure);
    example.offer([LOAD, ...(view.examples ?? [])], LOAD);
    download.offer([DOWNLOAD, ...(view.formats ?? [])], DOWNLOAD);
    notices.replaceChildren(...view.notices.map((notice) => element("div", {}, `Note: ${notice}`)));
    example.hidden = upload.hidden = download.hidden = wordBar.hidden = python.hidden = !view.examples;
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

  model.on("change:_view", draw);
  el.append(root);
  draw();
}

export default { render };
