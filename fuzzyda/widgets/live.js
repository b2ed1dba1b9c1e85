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
// pressed again outside it.
function passOnShortcuts(root) {
  const pass = (event) => {
    const hasControl = event.ctrlKey || event.metaKey;
    const runsCell = event.key === "Enter" && (hasControl || event.shiftKey || event.altKey);
    const isCommand = hasControl && !event.altKey && /^[^acvxyz]$/i.test(event.key);
    if (!runsCell && !isCommand) return;
    event.stopPropagation();
    event.target.commit?.();
    const cell = root.closest(".jp-Cell");
    if (runsCell) cell?.focus({ preventScroll: true }); // No cell is run from a text box.
    const isTaken = !(cell ?? root.parentElement).dispatchEvent(new KeyboardEvent("keydown", event));
    if (isTaken) event.preventDefault();
  };
  root.addEventListener("keydown", pass, { capture: true });
}

// Switch off all that needs the kernel, and say why.
function showStopped(root) {
  const whole = wholeOf(root);
  if (whole.classList.contains("fz-stopped")) return;
  whole.classList.add("fz-stopped");
  for (const control of whole.querySelectorAll("button, input, select")) {
    control.disabled = !control.closest(".fz-tabs, .fz-local");
  }
  for (const slider of whole.querySelectorAll(".widget-slider")) slider.inert = true;
  const line = "The kernel has stopped. Run this cell again to use its widget.";
  whole.prepend(element("div", { class: "fz" }, element("div", { class: "fz-ending", role: "status" }, line)));
}

// Show `root` in `el`, and call `draw` with each new value of a trait.
//
// `send` tells the kernel of an action. So does `sendOnce`, for an action that refers to what is
// drawn, unless the last of its kind is still unanswered.
function connect({ model, el }, root, draw, trait = "_view") {
  let isWaiting = false;
  let isStopped = false;

  function redraw() {
    // A click is lost if its button moves while it is down, and leaving a box can cause that.
    const isClicking = document.querySelector(":is(button, input:not([type=range]), label, a):active");
    if (isStopped) return;
    if (isClicking) return void requestAnimationFrame(redraw);
    isWaiting = false;
    draw(model.get(trait));
  }

  function stop() {
    isStopped = true;
    showStopped(root);
  }

  function send(message, buffers) {
    if (!isStopped) model.send(message, undefined, buffers);
  }

  function sendOnce(message) {
    if (!isWaiting) send(message);
    isWaiting = true;
  }

  // A restart is told to the model. A kernel that is shut down or replaced is just disposed of.
  model.on("comm_live_update", stop);
  model.widget_manager?.kernel?.disposed?.connect(stop);
  model.on(`change:${trait}`, redraw);
  ignoreStrayClicks(root);
  passOnShortcuts(root);
  el.append(root);
  queueMicrotask(() => {
    draw(model.get(trait));
    if (el.classList.contains("jupyter-widgets-disconnected")) stop();
  });
  return { send, sendOnce };
}
