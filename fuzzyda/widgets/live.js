// How a widget lives in a notebook: when it redraws, which keys it keeps, and how it ends.
// Follows controls.js.

function markup(tag, html, attributes = {}) {
  const made = element(tag, attributes);
  made.innerHTML = html;
  return made;
}

// The widget as the user sees it, of which this one may be a part.
function wholeOf(root) {
  return root.closest(".fz-whole") ?? root;
}

// The document, or the shadow root in which a host has put the widget. `document` cannot see into one.
function treeOf(node) {
  const tree = node.getRootNode();
  return tree instanceof ShadowRoot ? tree : document;
}

const hasFocus = (node) => node.contains(treeOf(node).activeElement);

// A button for which a double click is one click.
function singleButton(name, onclick, attributes = {}) {
  return button(name, (event) => event.detail < 2 && onclick(), attributes);
}

// The first half of a double click may bring another control under the pointer.
function ignoreStrayClicks(root) {
  let first = null;
  const filter = (event) => {
    const control = event.target.closest("button, input");
    if (event.detail < 2) first = control;
    else if (control !== first) event.stopPropagation();
  };
  root.addEventListener("click", filter, { capture: true });
}

// JupyterLab's shortcuts are off within a widget. Those that run a cell, save and the like are
// pressed again outside it. To run or to save waits until the kernel has the last edit.
function passOnShortcuts(root, kernel) {
  const pass = (event) => {
    const hasControl = event.ctrlKey || event.metaKey;
    const runsCell = event.key === "Enter" && (hasControl || event.shiftKey || event.altKey);
    const isCommand = hasControl && !event.altKey && /^[^acvxyz]$/i.test(event.key);
    if (!runsCell && !isCommand) return;
    event.stopPropagation();
    event.target.commit?.();
    const cell = root.closest(".jp-Cell");
    function pressOutside() {
      if (runsCell) cell?.focus({ preventScroll: true }); // No cell is run from a text box.
      return !(cell ?? root.parentNode).dispatchEvent(new KeyboardEvent("keydown", event));
    }
    const waits = runsCell || event.key.toLowerCase() === "s";
    if (waits) kernel.caughtUp().then(pressOutside);
    if (waits || pressOutside()) event.preventDefault();
  };
  root.addEventListener("keydown", pass, { capture: true });
}

// Escape leaves the widget, unless it had something to cancel. In Jupyter the cell takes the focus,
// and the notebook's keys work again. Elsewhere the focus goes to the end, so that Tab goes on.
function leaveOnEscape(root, end) {
  root.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || event.defaultPrevented || event.isComposing) return;
    event.stopPropagation();
    const cell = root.closest(".jp-Cell");
    if (!cell) end.tabIndex = 0;
    (cell ?? end).focus({ preventScroll: true });
  });
  end.addEventListener("blur", () => end.removeAttribute("tabindex"));
}

// Tab passes a group of many boxes in one press, until the user clicks or presses another key in it.
function passInOneTab(group) {
  let isInUse = false;
  for (const name of ["pointerup", "input", "paste"]) group.addEventListener(name, () => (isInUse = true));
  group.addEventListener("focusin", ({ relatedTarget }) => (isInUse &&= !relatedTarget || group.contains(relatedTarget)));
  function pass(event) {
    if (event.key !== "Tab") return void (isInUse ||= !["Shift", "Escape"].includes(event.key));
    if (isInUse || event.target.matches(".fz-add")) return;
    event.stopPropagation();
    // The browser goes on from the control that has the focus after this.
    [...group.querySelectorAll("input, button:not(.fz-add)")].at(event.shiftKey ? 0 : -1).focus({ preventScroll: true });
  }
  group.addEventListener("keydown", pass, { capture: true });
}

// A toolbar's buttons do not take the focus, so the box that is being typed in is not left.
function commitOnClickOutside(root) {
  const commit = (event) => event.composedPath().includes(root) || root.querySelector(":focus")?.commit?.();
  root.addEventListener("focusin", () => document.addEventListener("pointerdown", commit, true));
  root.addEventListener("focusout", () => document.removeEventListener("pointerdown", commit, true));
}

// Switch off all that needs the kernel, and say why.
function showStopped(root, line) {
  const whole = wholeOf(root);
  for (const control of whole.querySelectorAll("button, input, select")) {
    control.disabled = !control.closest(".fz-tabs, .fz-local");
  }
  for (const slider of whole.querySelectorAll(".widget-slider")) slider.inert = true;
  whole.classList.add("fz-stopped");
  whole.querySelectorAll(".fz-why-stopped").forEach((earlier) => earlier.remove());
  whole.prepend(element("div", { class: "fz fz-why-stopped" }, element("div", { class: "fz-ending", role: "status" }, line)));
}

const KERNEL_STOPPED = "The kernel has stopped. To work here, run the cells above and then this one.";
const SHOWN_AGAIN = "Run this cell again to change your answer. It will come back as you left it.";
const BUSY = "Python is busy, so your last change is not saved yet. To stop a running cell, press ■ and do not restart.";
const HAS_NO_ANSWER = ["reach", "refresh", "shown"];
const LONGEST_WAIT = 3000; // A kernel that is running a long cell does not answer.

// Show `root` in `el`, and call `draw` with each new value of a trait.
//
// `send` tells the kernel of an action. So does `sendOnce`, for an action that refers to what is
// drawn, unless the last of its kind is still unanswered. `caughtUp` waits until the kernel has
// carried out all that was sent.
function connect({ model, el }, root, draw, trait = "_view") {
  let isWaiting = false;
  let isStopped = false;
  let lateTimer = null;
  const late = element("div", { class: "fz-ending", role: "alert" }, BUSY);

  function redraw() {
    // A click is lost if its button moves while it is down, and leaving a box can cause that.
    const isClicking = treeOf(root).querySelector(":is(button, input:not([type=range]), label, a):active");
    if (isStopped) return;
    if (isClicking) return void requestAnimationFrame(redraw);
    isWaiting = false;
    clearTimeout(lateTimer);
    lateTimer = null;
    late.remove();
    draw(model.get(trait));
  }

  function stop(line) {
    isStopped = true;
    late.remove();
    showStopped(root, line);
  }

  function send(message, buffers) {
    if (isStopped) return;
    model.send(message, undefined, buffers);
    const isSaved = model.get("_view")?.saved && !HAS_NO_ANSWER.includes(message[0]);
    if (isSaved) lateTimer ??= setTimeout(() => isStopped || root.prepend(late), LONGEST_WAIT);
  }

  function sendOnce(message) {
    if (!isWaiting) send(message);
    isWaiting = true;
  }

  function caughtUp() {
    if (isStopped || trait !== "_view") return Promise.resolve();
    const mark = String(Math.random());
    send(["reach", mark]);
    return new Promise((resolve) => {
      const look = () => model.get("_reached") === mark && done();
      function done() {
        model.off("change:_reached", look);
        resolve();
      }
      model.on("change:_reached", look);
      setTimeout(done, LONGEST_WAIT);
    });
  }

  // A restart is told to the model. A kernel that is shut down or replaced is just disposed of.
  model.on("comm_live_update", () => stop(KERNEL_STOPPED));
  model.widget_manager?.kernel?.disposed?.connect(() => stop(KERNEL_STOPPED));
  model.on(`change:${trait}`, redraw);
  const fade = () => root.classList.toggle("fz-stale", Boolean(model.get("_is_outdated")));
  model.on("change:_is_outdated", fade);
  fade();
  const kernel = { send, sendOnce, caughtUp };
  ignoreStrayClicks(root);
  passOnShortcuts(root, kernel);
  commitOnClickOutside(root);
  const end = element("div", { style: "outline: none" });
  leaveOnEscape(root, end);
  el.append(root, end);
  queueMicrotask(() => {
    draw(model.get(trait));
    if (el.classList.contains("jupyter-widgets-disconnected")) stop(KERNEL_STOPPED);
    else if (model.get("_was_shown")) stop(SHOWN_AGAIN);
    else if (model.get("_works_in_one_view")) send(["shown"]);
  });
  return kernel;
}
