// The kernel's worker loads this in place of Pyodide, which it starts with what the course needs.

import { limitOutput, sendTextIfDue } from "./output.js";
import { loadPyodide as loadPlainPyodide } from "./pyodide.mjs";
import { instance } from "./viz.js";

const here = (name) => new URL(name, import.meta.url).href;
const SIGINT = 2;

// A busy worker hears no messages, and a static host cannot give it memory to share with the
// page. But it can ask whether an address still exists, and the page can revoke that address.
// A worker that waits, as for `await`, does hear the page, and then calls `stopWaiting`.
function interruptBuffer(stopWaiting) {
  const page = new BroadcastChannel(here("interrupt"));
  let address = null, due = 0;
  function renew() {
    address = URL.createObjectURL(new Blob());
    page.postMessage({ address });
  }
  function isRevoked() {
    try {
      const request = new XMLHttpRequest();
      request.open("GET", address, false);
      request.send();
      return false;
    } catch {
      return true;
    }
  }
  page.onmessage = ({ data }) => {
    if (!data.isRevoked || !isRevoked()) return;
    renew();
    stopWaiting();
  };
  renew();
  return {
    // Python reads this every few instructions, so most reads must cost almost nothing.
    get 0() {
      if (Date.now() < due) return 0;
      due = Date.now() + 400;
      sendTextIfDue();
      if (!isRevoked()) return 0;
      renew();
      return SIGINT;
    },
    set 0(_) {},
  };
}

export async function loadPyodide(options) {
  const env = { PYTHONSTARTUP: "/startup.py", FUZZYDA_PLOTS: here("plots/") };
  const [pyodide, graphviz, code] = await Promise.all([
    loadPlainPyodide({ ...options, env }),
    instance(),
    fetch(here("in_kernel.py")).then((response) => response.text()),
  ]);
  globalThis.graphviz = (source, format) =>
    graphviz.formats.includes(format) ? graphviz.renderString(source, { format }) : "";
  pyodide.FS.writeFile(`${pyodide.FS.cwd()}/in_kernel.py`, code);
  pyodide.runPython("import shutil, site; shutil.move('in_kernel.py', site.getsitepackages()[0])");
  pyodide.FS.writeFile(env.PYTHONSTARTUP, "__import__('in_kernel').prepare(get_ipython())");
  pyodide.setInterruptBuffer(interruptBuffer(() => pyodide.pyimport("in_kernel").stop_waiting()));
  limitOutput();
  return pyodide;
}
