// A student's files: the browser keeps those that were changed, and the site has the originals.

import { zipSync } from "./fflate.js";
import { NO_PROGRESS, PROGRESS, canonical, isProgress, merged } from "./progress.js";
import { unzipWork } from "./unzip.js";

const RECORD = "application/vnd.fuzzyda.record";
const FILES = new URL("../files/", import.meta.url).href;
const MOST_NAMES = 5;
const encoded = (path) => path.split("/").map(encodeURIComponent).join("/");
const addressOf = (path) => FILES + encoded(path);
const bytes = (text) => new TextEncoder().encode(text);
const parsed = (content) => JSON.parse(new TextDecoder().decode(content));
const counted = (count) => `${count} ${count === 1 ? "file" : "files"}`;

// JupyterLite fetches the site's version of a file even if the browser has its own, and would fail
// without a network. It then gets the version that was fetched last, or a reply that there is none.
const fetchFromNetwork = fetch, fetched = new Map();
window.fetch = async (address, ...options) => {
  if (!String(address).startsWith(FILES)) return fetchFromNetwork(address, ...options);
  const key = unescape(new URL(address).pathname);
  try {
    fetched.set(key, await fetchFromNetwork(address, ...options));
  } catch {}
  return fetched.get(key)?.clone() ?? new Response(null, { status: 503 });
};

// The site's version of a file, or null if it has none or cannot be reached.
async function original(path) {
  const response = await fetch(addressOf(path), { cache: "no-cache" });
  return response.ok ? new Uint8Array(await response.arrayBuffer()) : null;
}

// The files that this browser has saved. Any other file is as the site has it.
const storage = (contents) => contents.defaultDrive.storage;

// Fetch now what is needed later. JupyterLite asks for a folder's list only once, even if that fails.
export async function prepareForNoNetwork(app) {
  const { contents } = app.serviceManager;
  for (const { path, type } of (await contents.get("", { content: true })).content) {
    if (type === "directory") await contents.get(path, { content: true });
  }
  for (const path of await (await storage(contents)).keys()) {
    if (path.endsWith(".ipynb")) await original(path);
  }
}

async function read(contents, path) {
  const model = await (await storage(contents)).getItem(path);
  if (!model || model.type === "directory") return null;
  if (model.format === "base64") return Uint8Array.from(atob(model.content), (c) => c.charCodeAt(0));
  return bytes(model.format === "json" ? JSON.stringify(model.content, null, 1) : model.content);
}

async function write(contents, path, content) {
  for (let at = path.indexOf("/"); at > 0; at = path.indexOf("/", at + 1)) {
    const folder = path.slice(0, at);
    await contents.get(folder).catch(() => contents.save(folder, { type: "directory" }));
  }
  const base64 = btoa(Array.from(content, (byte) => String.fromCharCode(byte)).join(""));
  await contents.save(path, { type: "file", format: "base64", content: base64 });
}

const joined = (lines) => [lines].flat().join("");
const recordsIn = (cells) => cells.flatMap((cell) => cell.outputs ?? []).flatMap(({ data }) => joined(data?.[RECORD] ?? "").split("\n").filter(Boolean));

// What a person has written in a file. To run a notebook is not to change it, but an exam's paper
// keeps its answers in outputs.
function gist(path, content) {
  try {
    if (path.endsWith(".json")) return canonical(parsed(content));
    if (path.endsWith(".ipynb")) {
      const { cells } = parsed(content);
      return JSON.stringify([...cells.map((cell) => joined(cell.source)), ...recordsIn(cells)]);
    }
  } catch {} // Then it is compared byte by byte.
  return content?.join();
}

// Whether a file differs from the site's, both as it is now and as this browser last saw it.
async function hasWork(path, content) {
  const written = gist(path, content);
  return written !== localStorage.getItem(addressOf(path)) && written !== gist(path, await original(path));
}

// Where to keep `content` beside `path`: under a free name, or one that has the same already.
async function placeBeside(contents, path, word, content) {
  for (let count = 1; ; count++) {
    const name = path.replace(/(\.[^./]*)?$/, ` (${word}${count > 1 ? ` ${count}` : ""})$1`);
    const there = await read(contents, name);
    if (!there || gist(name, there) === gist(name, content)) return name;
  }
}

const documents = (app) => [...app.shell.widgets("main")].map((each) => each.context).filter(Boolean);
const saveAll = (app) => Promise.all(documents(app).map((each) => each.model.dirty && each.save()));

export async function downloadWork(app) {
  const { contents } = app.serviceManager, files = {};
  await saveAll(app);
  for (const path of await (await storage(contents)).keys()) {
    const mine = await read(contents, path);
    if (mine && (await hasWork(path, mine))) files[path] = mine;
  }
  const count = Object.keys(files).length;
  if (!count) return "You have changed nothing yet, so there is nothing to download.";
  const href = URL.createObjectURL(new Blob([zipSync(files)], { type: "application/zip" }));
  Object.assign(document.createElement("a"), { href, download: "my-work.zip" }).click();
  return `my-work.zip has ${counted(count)}.`;
}

let lastMerge = Promise.resolve();

// Merge some sections of a progress file into the site's, and say whether that changed it.
// It fails, and changes nothing, if the site's file is damaged or of another version.
export function mergeProgress(app, brought) {
  const { contents } = app.serviceManager;
  async function merge() {
    const content = await read(contents, PROGRESS);
    const here = content ? parsed(content) : NO_PROGRESS;
    if (!isProgress(here)) throw new Error(`${PROGRESS} is damaged, or of another version.`);
    const both = merged(here, brought);
    if (canonical(both) === canonical(here)) return false;
    await contents.save(PROGRESS, { type: "file", format: "text", content: JSON.stringify(both, null, 1) });
    return true;
  }
  return (lastMerge = lastMerge.then(merge, merge)); // One at a time, or one would undo another.
}

// Where the file is now, or null if it had nothing new. Work that is here is never overwritten:
// the brought file then gets another name.
async function bring(app, path, content) {
  const { contents } = app.serviceManager;
  if (path === PROGRESS) {
    try {
      if (isProgress(parsed(content))) return (await mergeProgress(app, parsed(content))) ? path : null;
    } catch {} // What cannot be merged is kept under another name.
  }
  const here = await read(contents, path);
  if (gist(path, here) === gist(path, content) || !(await hasWork(path, content))) return null;
  const isTaken = path === PROGRESS || (here && (await hasWork(path, here)));
  const place = isTaken ? await placeBeside(contents, path, "brought", content) : path;
  if (isTaken && (await read(contents, place))) return null;
  await write(contents, place, content);
  await documents(app).find((each) => each.path === place)?.revert();
  return place;
}

function listed(paths) {
  const more = paths.length > MOST_NAMES ? ` and ${paths.length - MOST_NAMES} more` : "";
  return paths.slice(0, MOST_NAMES).join(", ") + more;
}

// The message for a list of [path, place]. The place is undefined where a file could not be saved.
function report(results) {
  const files = results.filter(([, place]) => place && place !== PROGRESS).map(([, place]) => place);
  const hasProgress = results.some(([, place]) => place === PROGRESS);
  const brought = [hasProgress && "your progress", files.length && `${counted(files.length)}: ${listed(files)}`].filter(Boolean);
  const lines = [brought.length ? `Brought ${brought.join(" and ")}.` : "Nothing was brought."];
  const known = results.filter(([, place]) => place === null).length;
  if (known) lines.push(`${counted(known)} had nothing new.`);
  for (const [path, place] of results) {
    if (place === undefined) lines.push(`${path} could not be saved here.`);
    else if (!place || place === path) continue;
    else if (path === PROGRESS) lines.push("The progress could not be merged: one copy is damaged, or of another version.");
    else lines.push(`You had changed ${path} here too, and it stays as it is.`);
  }
  return lines.join(" ");
}

export async function bringWork(app) {
  const input = Object.assign(document.createElement("input"), { type: "file", accept: ".zip,.json" });
  await new Promise((resolve) => {
    input.onchange = input.oncancel = resolve;
    input.click();
  });
  const [file] = input.files;
  if (!file) return "";
  const content = new Uint8Array(await file.arrayBuffer());
  let files;
  try {
    const isProgressFile = file.name.endsWith(".json") && parsed(content).format === NO_PROGRESS.format;
    files = isProgressFile ? [[PROGRESS, content]] : unzipWork(content, file.name);
  } catch {
    return `${file.name} cannot be read. Choose the zip from Download My Work, or a progress file.`;
  }
  await saveAll(app);
  const results = [];
  for (const [path, each] of files) results.push([path, await bring(app, path, each).catch(console.error)]);
  dispatchEvent(new Event("fuzzyda-work-changed"));
  await app.commands.execute("filebrowser:refresh");
  return report(results);
}

async function replace(app, context, published) {
  await write(app.serviceManager.contents, context.path, published);
  await context.revert();
  localStorage.setItem(addressOf(context.path), gist(context.path, published));
}

// The fresh one takes the name, so that links lead to it, and the student's own is kept beside it.
export async function freshCopy(app, path) {
  const { contents } = app.serviceManager;
  const content = path && (await original(path));
  if (!content) return "Open one of the course's notebooks first, and check your network.";
  await saveAll(app);
  const mine = await read(contents, path);
  const aside = mine && gist(path, mine) !== gist(path, content) && (await placeBeside(contents, path, "mine", mine));
  if (aside) await write(contents, aside, mine);
  await replace(app, documents(app).find((each) => each.path === path), content);
  await app.commands.execute("filebrowser:refresh");
  return aside ? `This is a fresh copy. Yours is now ${aside}.` : "This is a fresh copy.";
}

// The browser keeps a notebook once it is opened. If it was only read, a newer version may follow.
export async function catchUp(app, context) {
  const { path } = context;
  const content = await original(path);
  if (!content) return;
  const [mine, theirs] = [gist(path, bytes(context.model.toString())), gist(path, content)];
  const isOutdated = mine !== theirs && mine === localStorage.getItem(addressOf(path));
  if (isOutdated) await replace(app, context, content);
  if (mine === theirs) localStorage.setItem(addressOf(path), theirs);
}

// An exam's paper may come from another computer with answers in it. Run All clears its outputs,
// and the page saves it before Python has started and read them. So they go into the progress first.
export async function keepRecords(app, context) {
  await context.ready;
  const records = recordsIn(context.model.toJSON()?.cells ?? []).map((text) => JSON.parse(text));
  const content = records.length && (await read(app.serviceManager.contents, PROGRESS));
  const known = content ? parsed(content).times : {};
  const [answers, times] = [{}, {}];
  for (const { key, time, answer, checks } of records) {
    if (!(time > (times[key] ?? known?.[key] ?? 0))) continue;
    Object.assign(answers, { [key]: answer, [`${key}/checks`]: checks });
    Object.assign(times, { [key]: time, [`${key}/checks`]: time });
  }
  if (Object.keys(times).length) await mergeProgress(app, { answers, times });
}
