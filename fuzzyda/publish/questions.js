// The Predict questions of a deck, and the keys that answer them. Follows controls.js.

const choices = (root) => [...root.querySelectorAll(".fz-predict input")];
const DIGITS = [..."1234567890"];

// A choice that is a digit has that digit as its key. The others get the keys that are left.
function showKeys(page) {
  const boxes = choices(page);
  const texts = boxes.map((box) => box.parentElement.textContent.trim());
  const free = DIGITS.filter((digit) => !texts.includes(digit));
  boxes.forEach((box, at) => {
    const key = DIGITS.includes(texts[at]) && texts.indexOf(texts[at]) === at ? texts[at] : free.shift();
    if (!key) return;
    box.setAttribute("aria-keyshortcuts", key);
    box.after(element("kbd", { "aria-hidden": "true" }, key));
  });
}

// A slide must have room for the longest of its remarks.
function withLongestRemarks(measure) {
  const length = (box) => box.parentElement.nextElementSibling.textContent.length;
  const questions = [...document.querySelectorAll(".fz-predict")];
  const boxes = questions.map((each) => choices(each).sort((a, b) => length(b) - length(a))[0]);
  boxes.forEach((box) => (box.checked = true));
  measure();
  boxes.forEach((box) => (box.checked = false));
}

// The speaker's window shows copies of the deck, and its keys go to one of them. So the deck and
// its copies tell each other what is chosen.
function followAnswers() {
  const boxes = choices(document.querySelector(".slides"));
  const original = parent !== window && parent.opener;
  const others = new Set(original ? [original] : []);
  const tell = (other) => other.postMessage({ chosen: boxes.map((box) => box.checked) }, "*");

  for (const digit of DIGITS) {
    const selector = `[aria-keyshortcuts="${digit}"]:not(.fragment:not(.visible) *)`;
    const choose = () => Reveal.getCurrentSlide().querySelector(selector)?.click();
    for (const zero of [48, 96]) Reveal.addKeyBinding(zero + Number(digit), choose); // The top row, and the keypad.
  }
  for (const box of boxes) {
    box.addEventListener("change", () => {
      // One remark shows at a time, which has room.
      for (const other of choices(box.closest(".fz-predict"))) other.checked &&= other === box;
      box.blur(); // Or it would keep the arrow keys.
      others.forEach(tell);
    });
  }
  addEventListener("message", ({ data, source }) => {
    if (data?.isCopy && source.parent?.opener === window) {
      others.add(source);
      tell(source);
    } else if (data?.chosen && others.has(source)) {
      boxes.forEach((box, at) => (box.checked = data.chosen[at]));
      others.forEach((other) => other === source || tell(other));
    }
  });
  if (original) original.postMessage({ isCopy: true }, "*");
}
