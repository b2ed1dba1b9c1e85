// What the keys do on the canvas, and the line that says what can be done now. Follows camera.js.

const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

// For each situation, what can be done in it.
function hintsFor(device, isClassical) {
  const [twice, click] = device === "touch" ? ["Double-tap", "Tap"] : ["Double-click", "Click"];
  const labels = isClassical ? "Type a letter, or several: x, y." : "Type a letter and its weight: x/0.5. With none it weighs one: x, y/1/3.";
  const byPointer = {
    nothing: `${twice} empty ground to add a state. Drag a state to move it, and from its rim to draw an arrow. Drag the ground to pan.`,
    state: "Drag the state to move it. Drag from its rim to a state to draw an arrow, or back to itself for a loop.",
    arrow: `${twice} the arrow to change its label.`,
    gap: "There is no such arrow. Give it a weight or a label to draw it.",
    blank: "An arrow needs a letter. There are no empty moves here.",
    dragging: "Let go on the state where the arrow ends.",
    linking: `${click} the state where the arrow ends.`,
    typing: `${labels} Enter keeps it, and Escape cancels.`,
  };
  const byKeys = {
    nothing: "N adds a state. ← and → go through the states. Shift with an arrow key pans, + and − zoom, 0 fits, and T tidies.",
    state: "A draws an arrow, and ↓ goes through its arrows. I and F make it initial and final. Enter renames it, Shift with an arrow key moves it, and Delete removes it. N adds a state.",
    arrow: "Enter changes the label, and Delete removes the arrow. ↑ and ↓ go to the state's other arrows, ← and → to other states.",
    linking: "Choose where the arrow ends with ← and →, and press Enter. Escape cancels.",
  };
  return { ...byPointer, ...(device === "keys" ? byKeys : {}) };
}

// Keys that come before the kernel has answered wait for it. Call the result when it has.
function followKeys(frame, picture, camera, board) {
  const waiting = [];
  const cycled = (at, step, count) => (at + step + count) % count;

  function goTo(chosen) {
    board.choose(chosen);
    camera.bringIn(picture.pointOf(chosen));
  }

  function walk([across, down], chosen) {
    const count = picture.states.length;
    if (board.isLinking()) {
      const target = cycled(board.target(), across + down, count);
      board.aim(target);
      return camera.bringIn(picture.centreOf(target));
    }
    if (!chosen) return goTo({ from: across < 0 ? count - 1 : 0 });
    if (across) return goTo({ from: cycled(chosen.from, across, count) });
    const stops = [undefined, ...picture.arrows.filter(({ from }) => from === chosen.from).map(({ to }) => to)];
    return goTo({ from: chosen.from, to: stops[cycled(Math.max(0, stops.indexOf(chosen.to)), down, stops.length)] });
  }

  function shift(way, chosen) {
    if (!chosen || chosen.to !== undefined) return camera.pan(scaled(way, -40));
    board.carry(chosen.from, plus(picture.centreOf(chosen.from), scaled(way, 10)));
    return camera.bringIn(picture.centreOf(chosen.from));
  }

  function actionFor({ key, shiftKey }, chosen) {
    if (key in DIRECTIONS) return () => (shiftKey ? shift : walk)(DIRECTIONS[key], chosen);
    if (board.isLinking()) return { Enter: () => board.endLink(board.target()), Escape: () => board.endLink() }[key];
    const always = {
      n: () => board.addState(),
      t: board.tidy,
      0: () => camera.fit(),
      "+": () => camera.zoomBy(1.25),
      "=": () => camera.zoomBy(1.25),
      "-": () => camera.zoomBy(0.8),
    };
    const onChosen = {
      a: () => board.link(),
      i: () => board.toggle("initial"),
      f: () => board.toggle("final"),
      enter: () => board.edit(chosen),
      delete: board.remove,
      backspace: board.remove,
      escape: () => board.choose(null),
    };
    return { ...always, ...(chosen ? onChosen : {}) }[key.toLowerCase()];
  }

  function press(event) {
    const action = actionFor(event, board.chosen());
    if (action && (!event.repeat || event.key in DIRECTIONS || "+=-".includes(event.key))) action();
  }

  // A key that has waited may by now be meant for a label or a name.
  function typeInto(input, { key }) {
    if (key.length === 1) input.setRangeText(key, input.selectionStart, input.selectionEnd, "end");
    else input.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  }

  frame.addEventListener("keydown", (event) => {
    if (event.target !== frame || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "Tab" || /^F\d+$/.test(event.key)) return;
    if (event.key === "Escape" && !board.chosen() && !board.isBehind()) return; // It leaves the widget.
    event.preventDefault();
    event.stopPropagation();
    if (board.isDragging() && event.key !== "Escape") return;
    board.focus("keys");
    if (board.isBehind() || waiting.length) waiting.push(event);
    else press(event);
  });
  frame.addEventListener("pointerdown", () => (waiting.length = 0));
  // All the steps that a state takes while Shift is held are one edit.
  frame.addEventListener("keyup", (event) => event.shiftKey || board.drop());
  frame.addEventListener("blur", board.drop);
  frame.addEventListener("keyup", (event) => event.key === "Tab" && event.target === frame && board.focus("keys"));

  return function catchUp() {
    const hasWaited = waiting.length > 0;
    while (waiting.length && !board.isBehind()) {
      const focused = treeOf(frame).activeElement;
      if (focused === frame) press(waiting.shift());
      else if (focused?.type === "text" && frame.parentElement.contains(focused)) typeInto(focused, waiting.shift());
      else waiting.length = 0;
    }
    if (hasWaited) board.drop();
  };
}
