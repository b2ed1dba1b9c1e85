// What a mouse, a pen or fingers do on the canvas. Nothing here waits for the kernel. Follows camera.js.

function followPointer(svg, picture, camera, board) {
  const down = new Map();
  let drag = null;
  let lastTap = {};
  let isTouch = false;

  // A state's body, its rim, an arrow, or nothing. A finger gets a wider rim than a mouse.
  function under(event) {
    const point = camera.inWorld(camera.pointer(event));
    const body = picture.stateAt(point, -4);
    const arrow = picture.arrowUnder(treeOf(svg).elementFromPoint(event.clientX, event.clientY));
    const from = body ?? picture.stateAt(point, (isTouch ? 14 : 8) / camera.zoom);
    if (from !== undefined) return { point, chosen: { from }, isRim: body === undefined };
    if (!arrow) return { point, chosen: null };
    return { point, chosen: arrow.from === null ? { from: arrow.to } : { from: arrow.from, to: arrow.to } };
  }

  const stateIn = ({ chosen }) => (chosen?.to === undefined ? chosen?.from : undefined);

  function hover(event) {
    const found = under(event);
    picture.mark("fz-near", found.isRim ? found.chosen : null);
    svg.dataset.over = found.isRim ? "rim" : stateIn(found) !== undefined ? "state" : found.chosen ? "arrow" : "";
    if (board.isLinking()) board.aim(stateIn(found) ?? found.point);
  }

  function pinch(event) {
    const before = down.get(event.pointerId);
    const now = camera.pointer(event);
    const [, other] = [...down].find(([id]) => id !== event.pointerId);
    camera.pan(scaled(minus(now, before), 0.5));
    camera.zoomBy(length(minus(now, other)) / (length(minus(before, other)) || 1), scaled(plus(now, other), 0.5));
  }

  function dragOn(event) {
    const now = camera.pointer(event);
    if (!drag.isMoving && length(minus(now, drag.start)) < (isTouch ? 9 : 4)) return;
    const state = stateIn(drag);
    // Escape or an undo may have taken away what is being dragged.
    if (drag.isMoving && state !== undefined && (board.chosen()?.from !== state || drag.isLink !== board.isLinking())) return void (drag = null);
    if (!drag.isMoving && state !== undefined && !board.isLinking()) {
      board.choose({ from: state });
      if (drag.isRim) board.link(true);
    }
    const found = under(event);
    drag.isLink = board.isLinking();
    if (drag.isLink) board.aim(stateIn(found) ?? found.point);
    else if (state === undefined) camera.pan(minus(now, drag.isMoving ? down.get(event.pointerId) : drag.start));
    else {
      const centre = plus(drag.centre, minus(found.point, drag.point));
      board.carry(state, plus(centre, scaled(camera.lack(centre, 4), 1 / camera.zoom)));
    }
    drag.isMoving = true;
  }

  function release(event) {
    const found = under(event);
    // A finger makes no dblclick event that can be relied on, so all pointers are timed here.
    const isSecondTap = event.timeStamp - lastTap.time < 550 && length(minus(drag.start, lastTap.place)) < (isTouch ? 30 : 6);
    lastTap = {};
    if (board.isLinking()) board.endLink(stateIn(found));
    else if (drag.isMoving) board.drop();
    else if (isSecondTap && found.chosen) board.edit(found.chosen);
    else if (isSecondTap) board.addState(found.point);
    else {
      board.choose(drag.chosen);
      lastTap = { time: event.timeStamp, place: drag.start };
    }
  }

  function abandon() {
    if (drag?.isMoving) board.isLinking() ? board.endLink() : board.drop();
    drag = null;
  }

  svg.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    isTouch = event.pointerType === "touch";
    board.focus(isTouch ? "touch" : "mouse");
    picture.mark("fz-near", null);
    svg.setPointerCapture(event.pointerId);
    if (event.isPrimary) down.clear();
    down.set(event.pointerId, camera.pointer(event));
    abandon();
    if (down.size > 1) return;
    drag = { ...under(event), start: camera.pointer(event) };
    if (stateIn(drag) !== undefined) drag.centre = picture.centreOf(stateIn(drag));
  });
  svg.addEventListener("pointermove", (event) => {
    if (!down.has(event.pointerId)) return hover(event);
    if (down.size > 1) pinch(event);
    else if (drag) dragOn(event);
    down.set(event.pointerId, camera.pointer(event));
  });
  svg.addEventListener("pointerup", (event) => {
    if (drag && down.has(event.pointerId)) release(event);
    drag = null;
    down.delete(event.pointerId);
  });
  svg.addEventListener("pointercancel", (event) => {
    abandon();
    down.delete(event.pointerId);
  });
  // A right click is how JFLAP makes a state initial or final. Here it shows the boxes for that.
  svg.addEventListener("contextmenu", (event) => {
    event.preventDefault();
    event.stopPropagation();
    if (!drag?.isMoving) board.choose(under(event).chosen);
  });
  board.isDragging = () => Boolean(drag?.isMoving);
  svg.addEventListener("pointerleave", () => picture.mark("fz-near", null));
  // The mouse events that follow a touch would take the focus from a label that has just opened.
  svg.addEventListener("touchend", (event) => event.cancelable && event.preventDefault());
  svg.addEventListener("mousedown", (event) => event.preventDefault());
  // The wheel alone scrolls the notebook. A pinch on a touch pad arrives with the Control key.
  const wheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    camera.zoomBy(2 ** (-Math.max(-30, Math.min(30, event.deltaY)) / 120), camera.pointer(event));
  };
  svg.addEventListener("wheel", wheel, { passive: false });
}
