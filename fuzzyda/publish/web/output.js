// A kernel can send output much faster than the page can show it. The page would then stop
// responding, and could neither stop the kernel nor save. So the kernel's messages are joined,
// slowed down, and cut where a cell's output grows too large.

const MOST = { characters: 200_000, outputs: 300, size: 10_000_000 };
// The time in milliseconds that the page gets for a message, and how far it may fall behind.
const PER_MESSAGE = 10, PER_CHARACTER = 0.0005, PER_LINE = 0.05, MOST_BEHIND = 2000;
const JOIN_TEXT_FOR = 200;

const post = self.postMessage.bind(self);
let pageIsFreeAt = 0;

function sizeOf(value) {
  if (typeof value === "string") return value.length;
  const isNested = Array.isArray(value) || value?.constructor === Object;
  return isNested ? Object.values(value).reduce((sum, each) => sum + sizeOf(each), 0) : 8;
}

function send(message, ...options) {
  while (Date.now() < pageIsFreeAt - MOST_BEHIND); // A worker has no other way to wait.
  const { text, data } = message?._kernelMessage?.bundle ?? {};
  const lines = String(text ?? (data?.["text/html"] ? "" : data?.["text/plain"])).split("\n").length;
  const cost = PER_MESSAGE + sizeOf(message) * PER_CHARACTER + lines * PER_LINE;
  pageIsFreeAt = Math.max(pageIsFreeAt, Date.now()) + Math.min(cost, MOST_BEHIND);
  post(message, ...options);
}

let waitingText = null, textIsDueAt = 0;

function sendText() {
  if (waitingText) send({ _kernelMessage: waitingText });
  waitingText = null;
  textIsDueAt = Date.now() + JOIN_TEXT_FOR;
}

export function sendTextIfDue() {
  if (waitingText && Date.now() >= textIsDueAt) sendText();
}

// Text is sent at once, unless the page is behind.
function addText(parentHeader, name, text) {
  if (waitingText && waitingText.bundle.name !== name) sendText();
  if (!waitingText) setTimeout(sendText, JOIN_TEXT_FOR);
  waitingText ??= { type: "stream", parentHeader, bundle: { name, text: "" } };
  waitingText.bundle.text += text;
  if (pageIsFreeAt < Date.now() + 10 * PER_MESSAGE) sendText();
  else sendTextIfDue();
}

const emptyOutput = (request) => ({ request, characters: 0, outputs: 0, size: 0, last: null, notes: new Set() });
let shown = emptyOutput();

const cutNote = (reason) => `The output is cut here: ${reason}. This does not stop the cell.`;
const TOO_LONG = `it has over ${MOST.characters.toLocaleString("en")} characters`;

function sayCut(parentHeader, reason) {
  if (!shown.notes.has(reason)) addText(parentHeader, "stderr", `\n${cutNote(reason)}\n`);
  shown.notes.add(reason);
}

// Count one more output, if there is room for it.
function hasRoom(parentHeader, kind, size) {
  const isNew = !kind || kind !== shown.last; // Text joins the text before it.
  if (isNew && shown.outputs >= MOST.outputs) sayCut(parentHeader, `it has over ${MOST.outputs} parts`);
  else if (shown.size + size > MOST.size) sayCut(parentHeader, `it has over ${MOST.size / 1e6} MB`);
  else return Object.assign(shown, { outputs: shown.outputs + isNew, size: shown.size + size, last: kind });
}

// As much of a text as the cell may still show.
function shortened(text) {
  const room = Math.max(MOST.characters - shown.characters, 0);
  shown.characters += text.length;
  return text.slice(0, room);
}

function relay(message, ...options) {
  const { type, bundle, parentHeader } = message?._kernelMessage ?? {};
  if (parentHeader?.msg_id !== shown.request && type) {
    sendText();
    shown = emptyOutput(parentHeader?.msg_id);
  }
  if (type === "stream") {
    const whole = String(bundle.text), text = shortened(whole);
    if (text && hasRoom(parentHeader, bundle.name, 0)) addText(parentHeader, bundle.name, text);
    if (text.length < whole.length) sayCut(parentHeader, TOO_LONG);
    return;
  }
  let isCut = false;
  if (type === "clear_output") shown = emptyOutput(shown.request);
  if (type === "execute_error") {
    const cut = (text) => (text.length > MOST.characters ? `${text.slice(0, MOST.characters)}\n${cutNote(TOO_LONG)}` : text);
    Object.assign(bundle, { evalue: cut(bundle.evalue), traceback: bundle.traceback.map(cut) });
  }
  if (type === "display_data" || type === "execute_result") {
    const plain = bundle.data["text/plain"];
    isCut = Object.keys(bundle.data).length === 1 && plain?.length > MOST.characters;
    if (isCut) bundle.data["text/plain"] = plain.slice(0, MOST.characters);
    if (!hasRoom(parentHeader, null, sizeOf(bundle.data))) return;
  }
  sendText();
  send(message, ...options);
  if (isCut) sayCut(parentHeader, TOO_LONG);
}

export function limitOutput() {
  self.postMessage = relay;
}
