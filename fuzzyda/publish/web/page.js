// What the course adds to JupyterLite's page: running a chapter, stopping a cell, and its menu.

import { bringWork, catchUp, downloadWork, freshCopy, keepRecords, prepareForNoNetwork } from "./work.js";

const lite = new URL("..", import.meta.url);
const address = new URL(location);
const toRun = address.searchParams.has("run") ? address.searchParams.get("path") : null;

// A reload opens the notebook that was in front, as it was left. JupyterLite would forget which.
const LAST = "fuzzyda-last-notebook";
const [visit] = performance.getEntriesByType("navigation");
const toReopen = visit?.type === "reload" ? sessionStorage.getItem(LAST) : null;
address.searchParams.delete("run");
history.replaceState(null, "", address);

// On a host that isolates its pages, the kernel would send its output in a way that output.js cannot limit.
Object.defineProperty(window, "crossOriginIsolated", { value: false });

const sign = document.body.appendChild(document.createElement("div"));
Object.assign(sign, { className: "fz-sign", role: "status", hidden: true });

// With `done` there is a bar, which only moves to and fro while that is null.
function say(text, done) {
  const bar = document.createElement("progress");
  if (done) bar.value = done;
  const close = Object.assign(document.createElement("button"), { textContent: "Close" });
  close.onclick = () => (sign.hidden = true);
  sign.replaceChildren(text, done === undefined ? close : bar);
  sign.hidden = false;
}

async function until(look) {
  while (!look()) await new Promise((resolve) => setTimeout(resolve, 50));
  return look();
}

// The other half of this is in start.js.
const kernels = new BroadcastChannel(new URL("static/pyodide/interrupt", lite).href);
const addresses = new Set();
kernels.onmessage = ({ data }) => data.address && addresses.add(data.address);

function interrupt() {
  addresses.forEach((each) => URL.revokeObjectURL(each));
  addresses.clear();
  setTimeout(() => kernels.postMessage({ isRevoked: true }), 100);
}

// The widgets of a reopened notebook ask the kernel which of them it still has, and JupyterLite never
// answers. They ask only a kernel that has not loaded ipywidgets, so the answer is none.
function answerForNewKernels({ kernels }) {
  const connectTo = kernels.connectTo.bind(kernels);
  const requestCommInfo = async () => ({ content: { status: "ok", comms: {} } });
  kernels.connectTo = (options) => Object.assign(connectTo(options), { requestCommInfo });
}

async function run(app, path) {
  const panel = await app.commands.execute("docmanager:open", { path });
  await panel.context.ready;
  await catchUp(app, panel.context);
  await panel.sessionContext.ready;
  const slow = setTimeout(() => say("Python is slow to start. If it never does, reload.", null), 90_000);
  await panel.sessionContext.session.kernel.info;
  clearTimeout(slow);
  const cells = panel.content.widgets.filter((cell) => cell.model.type === "code");
  let done = 0;
  const tell = () => say(`Running the notebook: ${done} of ${cells.length} cells`, done / cells.length);
  function oneMore() {
    done += 1;
    tell();
  }
  tell();
  // The command "run all cells" would carry the reader to the end.
  const runs = cells.map((cell) => cell.constructor.execute(cell, panel.sessionContext));
  await Promise.allSettled(runs.map((each) => each.finally(oneMore)));
  sign.hidden = true;
}

function addCommands(app) {
  const reporting = (job) => () => job(app).then((said) => said && say(said), (error) => say(error.message));
  const path = () => app.shell.currentWidget?.context?.path ?? "";
  addEventListener("pagehide", () => sessionStorage.setItem(LAST, path()));
  const commands = {
    book: ["Read the Book", () => open(new URL("..", lite))],
    download: ["Download My Work", reporting(downloadWork)],
    bring: ["Bring My Work Here…", reporting(bringWork)],
    fresh: ["Get a Fresh Copy of This Notebook", reporting(() => freshCopy(app, path()))],
  };
  for (const [name, [label, execute]] of Object.entries(commands)) {
    app.commands.addCommand(`course:${name}`, { label, execute });
  }
  app.commands.commandExecuted.connect((_, { id }) => /interrupt/.test(id) && interrupt());
}

if (toRun) say("Starting Python in your browser. The first visit takes longest.", null);
try {
  const app = await until(() => window.jupyterapp);
  answerForNewKernels(app.serviceManager);
  addCommands(app);
  const keep = () => app.shell.currentWidget?.context && keepRecords(app, app.shell.currentWidget.context);
  app.shell.currentChanged.connect(keep);
  keep();
  await app.restored;
  prepareForNoNetwork(app);
  if (innerWidth < 800) app.shell.collapseLeft();
  if (toRun) await run(app, toRun);
  else if (toReopen) await app.commands.execute("docmanager:open", { path: toReopen });
  if (!navigator.serviceWorker?.controller) {
    say("Your progress in the exercises is not kept here. That needs https, and a window that is not private.");
  }
} catch (error) {
  say(`The notebook could not be run: ${error.message ?? error}`);
}
