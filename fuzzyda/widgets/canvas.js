// The diagram as an editor: what is chosen, and what can be done to it.
// Follows pointer.js, keys.js and sheets.js.

// The others of its stack keep their room, so that nothing below moves.
function showOnly(shown) {
  for (const each of shown.parentElement.children) each.style.visibility = each === shown ? "" : "hidden";
}

// The boxes and buttons for the chosen state or arrow.
function inspectorFor(board, send) {
  const name = box("State name", "name", (text) => send("rename state", name.state, text));
  const ends = ["initial", "final"].map((kind) => {
    const title = kind[0].toUpperCase() + kind.slice(1);
    const weight = box(`${title} weight`, kind, (text) => board.setWeight(kind, weight.state, text));
    const tick = element("input", { type: "checkbox", onchange: () => board.toggle(kind) });
    return { kind, weight, tick, labels: [element("label", {}, `${title} `, weight), element("label", {}, tick, ` ${title}`)] };
  });
  const ofState = element("span", {}, element("label", {}, "Name ", name), ...ends.flatMap(({ labels }) => labels));
  const fromButton = (action) => (event) => {
    board.focus(event.detail ? undefined : "keys");
    action();
  };
  ofState.append(button("Draw arrow", fromButton(() => board.link())));
  const title = element("b");
  const ofArrow = element("span", {}, title, button("Change label", fromButton(() => board.edit(board.chosen()))));
  for (const row of [ofState, ofArrow]) row.append(button("Delete", (event) => event.detail < 2 && fromButton(board.remove)(event)));
  const node = element("span", { class: "fz-inspector fz-stack" }, ofState, ofArrow);
  node.addEventListener("keydown", (event) => {
    if (!["Enter", "Escape"].includes(event.key) || event.target.type !== "text") return;
    event.preventDefault();
    board.focus();
  });

  function show(chosen, { states, zero, isClassical }) {
    const state = chosen && states[chosen.from];
    node.inert = !state;
    showOnly(chosen?.to === undefined ? ofState : ofArrow);
    title.textContent = chosen?.to === undefined ? "" : `${state.name} → ${states[chosen.to]?.name}`;
    name.state = chosen?.from;
    setText(name, state?.name ?? "");
    for (const { kind, weight, tick, labels } of ends) {
      weight.state = chosen?.from;
      setText(weight, state ? state[kind] || zero : "");
      tick.checked = Boolean(state?.[kind]);
      labels[0].hidden = isClassical;
      labels[1].hidden = !isClassical;
    }
  }
  return { node, name, show };
}

// `onChoose` is told the state {from} or the arrow {from, to} that is chosen, or null.
// `verdict` stands next to the diagram, where it is in sight both from there and from the grids.
function drawingBoard(send, onChoose, verdict) {
  const picture = diagramPicture();
  const svg = shape("svg", {}, picture.world);
  const label = element("input", { "aria-label": "Label", hidden: "", spellcheck: "false", autocomplete: "off", autocapitalize: "off" });
  const hint = element("div", { class: "fz-hint fz-stack", role: "status", id: `fz-${Math.random().toString(36).slice(2)}` });
  const frame = element("div", { class: "fz-canvas", role: "application", "aria-label": "Diagram", "aria-describedby": hint.id, tabindex: 0 }, svg, label);
  const camera = cameraFor(frame, picture.world, placeLabel);
  let view = null;
  let chosen = null;
  let link = null; // The arrow that is being drawn from the chosen state: its `target`, and if it `isDragged`.
  let typing = null; // The arrow whose label is open.
  let carried = null; // The state that has been moved, of which the kernel does not know yet.
  let isAwaited = false; // Whether what is chosen may be missing only because the kernel has not answered.
  let isStale = false;
  let awaitedTurn = 0; // That of the view which answers all that has been sent.
  let wasLeftBlank = false;
  let device = matchMedia("(pointer: coarse)").matches ? "touch" : "mouse";

  const board = {
    chosen: () => (chosen && picture.states[chosen.from] ? chosen : null),
    isBehind: () => view.turn < awaitedTurn,
    isLinking: () => Boolean(link),
    target: () => (Array.isArray(link.target) ? chosen.from : link.target),
    tidy: () => send("tidy"),
    focus(used = device) {
      device = used;
      frame.focus({ preventScroll: true });
      update();
    },
    choose(next, isExpected = false) {
      board.drop();
      [chosen, link, isAwaited, wasLeftBlank] = [next, null, isExpected, false];
      update();
    },
    addState(point = freeSpot()) {
      send("add state", ...(point ?? []).map(Math.round));
      board.choose({ from: Math.max(picture.states.length, isAwaited && chosen.to === undefined ? chosen.from + 1 : 0) }, true);
    },
    carry(state, point) {
      carried = state;
      picture.move(state, point.map(Math.round));
    },
    drop() {
      if (carried === null) return;
      const state = carried;
      carried = null;
      send("move", state, ...picture.centreOf(state));
    },
    link(isDragged = false) {
      board.choose({ from: chosen.from });
      link = { target: isDragged || device !== "keys" ? undefined : chosen.from, isDragged };
      update();
    },
    aim(target) {
      link.target = target;
      update();
    },
    endLink(target) {
      if (target === undefined) board.choose(chosen);
      else board.edit({ from: chosen.from, to: target });
    },
    edit(next) {
      board.choose(next, true);
      if (next.to === undefined) return inspector.name.focus({ preventScroll: true });
      typing = next;
      label.value = picture.arrowFor(next)?.text ?? view.letters[0] ?? "";
      label.hidden = false;
      camera.bringIn(picture.pointOf(next));
      update();
      label.focus({ preventScroll: true });
      return label.select();
    },
    setWeight: (kind, state, text) => send("fill", ...(kind === "initial" ? [INITIAL, 0, state] : [FINAL, state, 0]), text),
    toggle(kind) {
      const { zero, one } = view.diagram;
      board.setWeight(kind, chosen.from, picture.states[chosen.from][kind] ? zero : one);
    },
    remove() {
      const { from, to } = chosen;
      board.choose(to === undefined ? null : { from });
      if (to !== undefined) send("label", from, to, "");
      else if (!board.isBehind()) send("remove state", from);
    },
  };
  const inspector = inspectorFor(board, send);

  function freeSpot() {
    const taken = [...picture.states.map((_, at) => picture.centreOf(at)), ...picture.arrows.map((arrow) => arrow.label)];
    const isFree = (spot) => taken.every((point, at) => length(minus(spot, point)) > (at < picture.states.length ? 95 : 45));
    return camera.spots().find(isFree);
  }

  function placeLabel() {
    if (!typing) return;
    const [x, y] = camera.inFrame(picture.pointOf(typing));
    label.style.width = `min(${Math.max(9, label.value.length + 3)}ch, 90%)`;
    const half = label.offsetWidth / 2 + 2;
    Object.assign(label.style, { left: `${Math.max(half, Math.min(x, frame.clientWidth - half))}px`, top: `${y}px` });
  }

  function closeLabel(isKept) {
    if (!typing) return;
    const { from, to } = typing;
    const isChanged = isKept && label.value.trim() !== (picture.arrowFor(typing)?.text ?? "");
    typing = null;
    if (isChanged) send("label", from, to, label.value);
    if (hasFocus(label)) frame.focus({ preventScroll: true });
    label.hidden = true;
    const isThere = isChanged ? label.value.trim() : picture.arrowFor({ from, to });
    board.choose(isThere ? { from, to } : { from }, isChanged);
    wasLeftBlank = isKept && !isChanged && !isThere;
    update();
  }

  label.commit = () => closeLabel(true);
  label.addEventListener("input", placeLabel);
  label.addEventListener("blur", label.commit);
  label.addEventListener("keydown", (event) => {
    if (!["Enter", "Escape"].includes(event.key) || event.isComposing) return;
    event.preventDefault();
    event.stopPropagation();
    closeLabel(event.key === "Enter");
  });

  function situation() {
    if (typing) return "typing";
    if (wasLeftBlank) return "blank";
    if (link) return link.isDragged ? "dragging" : "linking";
    if (!chosen) return "nothing";
    return chosen.to === undefined ? "state" : isAwaited || picture.arrowFor(chosen) ? "arrow" : "gap";
  }

  function update() {
    if (!view) return;
    const now = board.chosen();
    const aimed = Number.isInteger(link?.target) ? { from: link.target } : null;
    const isComing = isAwaited && now?.to !== undefined && !picture.arrowFor(now) && picture.states[now.to];
    picture.mark("fz-chosen", now);
    picture.mark("fz-aimed", aimed);
    picture.sketch(now?.from, link ? link.target : isComing ? now.to : undefined);
    const spoken = (aimed ?? now) && picture.groupFor(aimed ?? now);
    if (spoken) frame.setAttribute("aria-activedescendant", spoken.id);
    else frame.removeAttribute("aria-activedescendant");
    const hints = hintsFor(device, view.diagram.isClassical);
    if (hint.dataset.said !== hints[situation()] + hints.state + hints.typing) {
      hint.dataset.said = hints[situation()] + hints.state + hints.typing;
      hint.replaceChildren(...Object.values(hints).map((text) => element("div", {}, text)));
      showOnly(hint.children[Object.keys(hints).indexOf(situation())]);
    }
    inspector.show(now, view.diagram);
    placeLabel();
    onChoose(now);
  }

  // A state stays where it was dropped until the kernel has it there too, or has had another edit.
  function forgetMoves({ states }) {
    for (const [at, point] of picture.moved) {
      const isKnown = !states[at] || !length(minus(point, states[at].centre));
      if (isKnown || (isStale && at !== carried)) picture.moved.delete(at);
    }
    isStale = false;
  }

  function show(next) {
    const [before, { states }] = [view, (view = next).diagram];
    const isNew = view.loaded !== before?.loaded;
    const isTidied = view.tidied !== before?.tidied;
    const isOutOfSight = ({ centre }, at) => String(centre) !== String(before.diagram.states[at]?.centre) && !camera.sees(centre);
    if (isNew || states.length < before.diagram.states.length) {
      closeLabel(false);
      [chosen, link, carried] = [null, null, null];
      picture.moved.clear();
    }
    picture.sketch();
    const wasAllSeen = camera.seesAll();
    forgetMoves(view.diagram);
    picture.show(view.diagram);
    const isThere = chosen && picture.groupFor(chosen);
    if (isThere || view.refusal) isAwaited = Boolean(typing);
    if (chosen && !isThere && !isAwaited && hasFocus(frame)) chosen = states[chosen.from] ? { from: chosen.from } : null;
    if (isNew || isTidied || states.some(isOutOfSight)) camera.fit(isNew);
    else if (wasAllSeen && carried === null) camera.bringAllIn();
    if (isTidied && camera.zoom < SMALLEST_TO_READ) camera.fit(true);
    update();
    catchUp();
  }

  frame.addEventListener("pointerdown", () => (awaitedTurn = 0)); // An answer may never come.
  followPointer(svg, picture, camera, board);
  const catchUp = followKeys(frame, picture, camera, board);
  const lens = [
    button("Tidy", board.tidy, { title: "Let Graphviz arrange the states" }),
    button("−", () => camera.zoomBy(0.8), { "aria-label": "Zoom out" }),
    button("+", () => camera.zoomBy(1.25), { "aria-label": "Zoom in" }),
    button("Fit", () => camera.fit(), { title: "Show the whole diagram" }),
  ];
  const tools = element("div", { class: "fz-bar" }, inspector.node, element("span", { class: "fz-help" }, ...lens));
  return {
    node: element("div", {}, frame, hint, tools, verdict),
    show,
    pick: (next) => board.choose(next),
    forgetGap: () => situation() === "gap" && board.choose(null),
    expectAnswer(action) {
      if (action !== "move") board.drop();
      isStale ||= action !== "move";
      awaitedTurn = Math.max(awaitedTurn, view.turn) + 1;
    },
  };
}
