// The kernel holds the draft, and the page only shows it and reports edits. Follows canvas.js and sheets.js.

const OUTDATED = "No verdict until the marked entries are corrected. The faint results are old.";

function menu(label, choose) {
  const select = element("select", { "aria-label": label, onchange: () => choose(select.value) });
  select.offer = (options, chosen) => {
    if (select.length !== options.length) select.replaceChildren(...options.map((name) => new Option(name, name)));
    select.value = chosen;
  };
  return select;
}

// A menu or a button that reads or writes the last file again, with an option that a message names.
function optionControl({ name, value, title, menu: titles }, send) {
  if (!titles) return singleButton(title, () => send("option", name, value));
  const choices = Object.entries(titles).map(([each, text]) => new Option(text, each));
  const select = element("select", { onchange: () => send("option", name, select.value || null) }, new Option("Choose…", ""), ...choices);
  select.value = value;
  return element("label", {}, `Read with ${name} `, select);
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
  const send = (...message) => {
    canvas?.expectAnswer(message[0]);
    kernel.send(message);
  };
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
  const options = element("div", { class: "fz-bar fz-options" });
  function sendOption(...message) {
    isWaitingForFile = message[1] === "rename";
    send(...message);
  }
  const undo = button("Undo", () => send("undo"));
  const redo = button("Redo", () => send("redo"));
  const code = element("textarea", { readonly: "", hidden: "", "aria-label": "Python source" });
  const python = button("Python source", async () => {
    code.hidden = !code.hidden;
    python.setAttribute("aria-pressed", String(!code.hidden));
    if (code.hidden) return;
    await kernel.caughtUp(); // The click may have ended an edit.
    code.value = model.get("_view").source;
    code.select();
    navigator.clipboard?.writeText(code.value).then(() => (status.textContent = "Copied."), () => {});
  });
  python.classList.add("fz-local"); // Work can still be rescued when the kernel has stopped.
  const status = element("span", { role: "status" });
  const sendOnce = (...message) => kernel.sendOnce(message);
  const [states, letters] = ["state", "letter"].map((kind) => nameList(kind, send, sendOnce));
  const grids = element("div", { class: "fz-sheets" });
  passInOneTab(grids);
  const verdict = element("div", { class: "fz-verdict", role: "status" });
  const canvas = model.get("_view").diagram && drawingBoard(send, (chosen) => lightCells(grids, chosen), verdict);
  let hasFaults = false;
  function showVerdict() {
    const html = model.get("_verdict") ?? "";
    verdict.innerHTML = html && hasFaults ? `<div class="fz-ending">${OUTDATED}</div>` : html;
  }
  model.on("change:_verdict", showVerdict);
  grids.addEventListener("focusout", ({ relatedTarget }) => canvas?.node.contains(relatedTarget) || canvas?.forgetGap());
  grids.addEventListener("focusin", ({ target }) => {
    const [key, i, j] = target.dataset.place?.split(" ").map(Number) ?? [];
    if (key !== undefined) canvas?.pick(key >= 0 ? { from: i, to: j } : { from: key === INITIAL ? j : i });
  });
  const picture = element("div", { class: "fz-beside" });
  const faults = element("div", { class: "fz-fails", role: "alert" });
  const word = element("input", { size: 12, spellcheck: "false", autocapitalize: "off", oninput: () => send("word", word.value) });
  const walks = [
    button("◀", () => send("walk", -1), { "aria-label": "One letter back" }),
    button("▶", () => send("walk", 1), { "aria-label": "One letter on" }),
  ];
  const run = element("span", { class: "fz-run", role: "status" });
  const wordBar = element("div", { class: "fz-bar" }, element("label", {}, "Word ", word), ...walks, run);
  const saved = savedWorkLine(kernel, root);
  root.append(
    saved.node,
    element("div", { class: "fz-bar" }, structure, example, undo, redo, python, upload, chooser, download, status),
    code,
    ...(canvas ? [canvas.node, faults, notices, options, wordBar] : []),
    states,
    letters,
    element("div", { class: "fz-desk" }, grids, canvas ? "" : picture),
    canvas ? "" : faults,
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
    const place = hasFocus(grids) && treeOf(grids).activeElement.dataset.place;
    grids.replaceChildren(...view.grids.map((grid) => gridTable(grid, send)));
    return place && (grids.querySelector(`[data-place="${place}"]`) ?? states.firstChild);
  }

  function showOptions(offered) {
    const hadFocus = hasFocus(options);
    options.replaceChildren(...offered.map((option) => optionControl(option, sendOption)));
    if (hadFocus) (options.querySelector("select, button") ?? upload).focus({ preventScroll: true });
  }

  function draw(view) {
    const before = shape;
    shape = `${view.states.length} ${view.letters.length}`;
    const refocus = shape !== before && rebuild(view);
    saved.show(view.saved);
    states.show(view.states);
    letters.show(view.examples ? view.letters : []);
    view.grids.forEach((grid, at) => fillGrid(grids.children[at], view, grid));
    const wrong = [...grids.querySelectorAll("[aria-invalid=true]")];
    const reasons = [...view.unread, ...wrong.map((input) => `${input.getAttribute("aria-label")}: ${input.title}`)];
    hasFaults = reasons.length > 0;
    showVerdict();
    for (const result of [run, picture]) result.classList.toggle("fz-stale", hasFaults);
    const kept = reasons.length ? " The last good values stay in use." : "";
    if (view.refusal) reasons.unshift(view.refusal);
    const more = reasons.length > 1 ? ` (${reasons.length - 1} more.)` : "";
    faults.textContent = reasons.length ? `✗ ${reasons[0]}${more}${kept}` : "";
    structure.offer(view.structures, view.structure);
    example.offer([LOAD, ...(view.examples ?? [])], LOAD);
    download.offer([DOWNLOAD, ...(view.formats ?? [])], DOWNLOAD);
    notices.replaceChildren(...view.notices.map((notice) => element("div", {}, `Note: ${notice}`)));
    showOptions(view.options);
    letters.hidden = example.hidden = upload.hidden = download.hidden = wordBar.hidden = python.hidden = !view.examples;
    setEnabled(undo, view.undo);
    setEnabled(redo, view.redo);
    canvas?.show(view);
    picture.innerHTML = view.picture ?? "";
    settle(picture);
    word.placeholder = view.letters.slice(0, 3).join(view.letters.some((letter) => letter.length > 1) ? " " : "");
    walks.forEach((control, at) => {
      control.hidden = !view.walks?.some(Boolean);
      setEnabled(control, Boolean(view.walks?.[at]));
    });
    run.innerHTML = view.run ?? "";
    if (code.value !== (view.source ?? "")) [code.value, status.textContent] = [view.source, ""];
    code.rows = Math.min(code.value.split("\n").length, 14);
    if (refocus) refocus.focus();
  }

  return saved.close;
}

export default { render };
