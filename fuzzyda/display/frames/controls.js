// The buttons around a frame, and the behaviour within one. Widgets and kernel-less HTML share it.

function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) made.addEventListener(name.slice(2), value);
    else made.setAttribute(name, value);
  }
  made.append(...children);
  return made;
}

function button(name, onclick, attributes = {}) {
  return element("button", { type: "button", onclick, ...attributes }, name);
}

// A truly disabled button would lose the focus, and with it the arrow keys.
function setEnabled(control, enabled) {
  control.setAttribute("aria-disabled", String(!enabled));
}

// Scroll one region, and never the page.
function reveal(region, target) {
  if (!region || !target || !region.offsetHeight) return;
  const outer = region.getBoundingClientRect();
  const inner = target.getBoundingClientRect();
  const scale = outer.height / region.offsetHeight; // Slides are scaled.
  const shift = (before, after) => (before < 0 ? before - 8 : after > 0 ? after + 20 : 0) / scale;
  region.scrollLeft += shift(inner.left - outer.left, inner.right - outer.right);
  region.scrollTop += shift(inner.top - outer.top, inner.bottom - outer.bottom);
}

// Light an equation, and the row and column that it pairs.
function light(equation) {
  const part = equation.closest(".fz-part");
  for (const old of part.querySelectorAll(".fz-on, .fz-lit")) old.classList.remove("fz-on", "fz-lit");
  equation.classList.add("fz-on");
  const lines = equation.dataset.lines.split(" ").map(Number);
  part.querySelectorAll("table[data-lines]").forEach((table, operand) => {
    table.querySelectorAll("tr:has(td)").forEach((row, i) =>
      row.querySelectorAll("td").forEach((cell, j) => {
        const line = table.dataset.lines === "rows" ? i : j;
        if (line === lines[operand]) cell.classList.add("fz-lit");
      }),
    );
  });
}

function settle(frame) {
  frame.querySelectorAll(".fz-on").forEach((equation) => {
    light(equation);
    reveal(equation.closest(".fz-equations"), equation);
  });
  frame.querySelector(".fz-finished .fz-picture")?.scrollTo(0, 0);
  for (const lit of frame.querySelectorAll("[aria-current], .fz-current")) {
    reveal(lit.closest(".fz-algorithm, .fz-picture"), lit);
  }
}

function enliven(root) {
  // JupyterLab would take the keys, and x would cut the cell. It asks whatever has the focus.
  root.setAttribute("data-lm-suppress-shortcuts", "true");
  root.addEventListener("focusin", ({ target }) => target.setAttribute("data-lm-suppress-shortcuts", "true"));
  root.addEventListener("pointerover", (event) => {
    const equation = event.target.closest("tr[data-lines]");
    if (equation) light(equation);
  });
  root.addEventListener("click", (event) => {
    const tab = event.target.closest(".fz-tabs button");
    if (!tab) return;
    const work = tab.parentElement.parentElement;
    const parts = work.querySelectorAll(".fz-part");
    [...tab.parentElement.children].forEach((other, at) => {
      other.setAttribute("aria-pressed", String(other === tab));
      parts[at].hidden = other !== tab;
    });
    settle(work);
  });
  root.addEventListener("keydown", (event) => {
    const current = event.target.closest(".fz-equations")?.querySelector(".fz-on");
    const way = { ArrowDown: "nextElementSibling", ArrowUp: "previousElementSibling" }[event.key];
    if (!current || !way) return;
    event.preventDefault();
    light(current[way] ?? current);
    reveal(event.target, current[way]);
  });
}

// `go` is told "first", "back", "next", "last" or a number, and answers by calling `update`.
function controls(root, go) {
  let state = { at: 0, count: 0 };
  let timer = null;
  const canGoOn = () => !state.asking && (state.at < state.count - 1 || state.more);
  const canPlay = () => !state.asking && (state.count > 1 || state.more);
  const pause = () => {
    clearTimeout(timer);
    timer = null;
    play.textContent = "Play";
  };
  const move = (where) => {
    pause();
    go(where);
  };
  const play = button("Play", () => {
    if (timer) return pause();
    if (!canPlay()) return;
    play.textContent = "Pause";
    timer = setTimeout(() => go(canGoOn() ? "next" : "first"), 0);
  });
  play.classList.add("fz-play");
  const moves = ["First", "Back", "Next", "Last"].map((name) =>
    button(name, () => move(name.toLowerCase())),
  );
  const slider = element("input", { type: "range", min: 0, "aria-label": "Step" });
  slider.addEventListener("input", () => move(Number(slider.value)));
  const counter = element("span", { class: "fz-counter" });
  const ending = element("div", { class: "fz-ending", role: "status" });
  root.prepend(element("div", { class: "fz-bar" }, ...moves, play, slider, counter), ending);
  enliven(root);
  new ResizeObserver(() => settle(root)).observe(root); // Nothing scrolls until it is in the page.
  root.addEventListener("keydown", (event) => {
    const where = { ArrowLeft: "back", ArrowRight: "next", Home: "first", End: "last" }[event.key];
    if (!where || event.target.matches("input") || event.altKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    move(where);
  });

  return function update(next) {
    state = next;
    const isLast = state.at >= state.count - 1;
    slider.max = Math.max(state.count - 1, 0);
    slider.value = state.at;
    counter.textContent = state.count ? `${state.at + 1} of ${state.count}${state.more ? "+" : ""}` : "";
    slider.setAttribute("aria-valuetext", counter.textContent);
    const pieces = (isLast && state.ending ? state.ending : "").split(/(?<=[στ])_(\S+)/);
    ending.replaceChildren(...pieces.map((piece, at) => (at % 2 ? element("sub", {}, piece) : piece)).filter(Boolean));
    const enabled = [state.at > 0, state.at > 0, canGoOn(), !isLast];
    moves.forEach((control, at) => setEnabled(control, enabled[at]));
    setEnabled(play, canPlay());
    if (!timer) return;
    clearTimeout(timer);
    if (isLast || state.asking) pause();
    else timer = setTimeout(() => (root.isConnected ? go("next") : pause()), 1600);
  };
}
