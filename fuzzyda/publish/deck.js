// Typesets and fits the slides while they are still a column of pages, then starts reveal.js.
// With ?print in the address they stay a column, with a page for each frame. Follows controls.js.

const deck = document.querySelector(".deck");
const isLarge = deck.classList.contains("large");
const all = (selector, root = deck) => [...root.querySelectorAll(selector)];

// The frames of a stepper lie on top of each other, and each key press lays down the next.
function stack(trace) {
  const frames = [...trace.children];
  frames.forEach((frame, at) => {
    frame.hidden = false;
    frame.classList.toggle("fragment", at > 0);
    const isLast = at === frames.length - 1;
    const ending = element("span", {}, isLast ? (trace.dataset.ending ?? "") : "");
    frame.append(element("div", { class: "step" }, ending, `step ${at + 1} of ${frames.length}`));
  });
  // The working stays in one place while the tree grows.
  const trees = all("svg.fz-tree", trace);
  const tallest = Math.max(...trees.map((tree) => tree.height.baseVal.value));
  const height = isLarge ? 1.1 * tallest : Math.min(234, tallest);
  trees.forEach((tree) => (tree.parentElement.style.minHeight = `${height + 4}px`));
  all("[tabindex]", trace).forEach((region) => region.removeAttribute("tabindex"));
  enliven(trace);
}

const BOXES = "pre, .output, .output div:not(.fz *), mjx-container[display]";

function overflows(page, selector) {
  const content = page.firstElementChild;
  const isCut = (box) => box.scrollWidth > box.clientWidth + 1;
  const boxes = all(selector, content);
  return (
    content.getBoundingClientRect().height > page.getBoundingClientRect().height ||
    [content, ...boxes].some(isCut)
  );
}

// The largest of `most`, `most` − 0.05, … down to `least` at which the page holds its content.
function largest(page, property, least, most, selector) {
  let [low, high] = [Math.round(least * 20), Math.round(most * 20)];
  for (let trial = high; low < high; trial = Math.ceil((low + high) / 2)) {
    page.style.setProperty(property, trial / 20);
    if (overflows(page, selector)) high = trial - 1;
    else low = trial;
  }
  page.style.setProperty(property, low / 20);
}

// Outputs grow into the room that is left. Only a slide that is too full even so shrinks.
function fit(page) {
  const [least, most] = isLarge ? [1.5, 2.2] : [1, 2];
  page.classList.toggle("diagram-only", isLarge && overflows(page, BOXES));
  const grows = page.querySelector(isLarge ? ".output, img" : ".output");
  if (grows) largest(page, "--outputs", least, most, `${BOXES}, .fz-picture, .fz-work`);
  largest(page, "--all", isLarge ? 0.8 : 0.2, 1, BOXES); // A tree that is still too wide scrolls with its newest vertex.
  if (page.classList.contains("diagram-only")) largest(page, "--diagram", 0.9, 1, BOXES); // Its size depends on the system's fonts.
}

const LEAST_LEGIBLE = 0.7;

// What the lecturer should hear about a slide before the audience sees it.
function warnings(page, at) {
  const errors = all("[data-mjx-error]", page.parentElement).filter((each) => !each.closest("footer"));
  const found = errors.map((error) => `${error.dataset.mjxError}. Correct the formula.`);
  const scale = Number(page.style.getPropertyValue("--all"));
  if (scale < LEAST_LEGIBLE) {
    const size = Math.round(scale * parseFloat(getComputedStyle(deck).fontSize));
    found.push(`It is too full, and its text is shrunk to ${size} px. Split it, or shorten its lines.`);
  }
  if (isLarge && overflows(page, `${BOXES}, .fz-picture, .fz-work`)) {
    found.push("A figure or an output does not fit at a size that can be read. Make it smaller.");
  }
  const name = page.innerText.trim().split("\n")[0].trim();
  return [...new Set(found)].map((text) => ({ slide: at + 1, name, text }));
}

function spread(section) {
  const count = Math.max(...all("fuzzyda-trace", section).map((trace) => trace.children.length), 0);
  if (!count) return;
  const pages = Array.from({ length: count }, (_, at) => {
    const copy = section.cloneNode(true);
    for (const trace of all("fuzzyda-trace:not(:empty)", copy)) {
      trace.replaceChildren(trace.children[at] ?? trace.lastElementChild);
    }
    return copy;
  });
  section.replaceWith(...pages);
}

const settleFrames = (root) => all("fuzzyda-trace > div", root).forEach(settle);

// The keys 1 to 9 answer a slide's question. One remark shows at a time, which has room.
const choices = (root) => all(".fz-predict input", root);

function choose({ key }) {
  choices(Reveal.getCurrentSlide())[key - 1]?.click();
}

function keepOneChoice(box) {
  const others = choices(box.closest(".fz-predict")).filter((other) => other !== box);
  box.addEventListener("change", () => others.forEach((other) => (other.checked = false)));
}

// A slide must have room for the longest of its remarks.
function withLongestRemarks(measure) {
  const length = (box) => box.parentElement.nextElementSibling.textContent.length;
  const boxes = all(".fz-predict").map((each) => choices(each).sort((a, b) => length(b) - length(a))[0]);
  boxes.forEach((box) => (box.checked = true));
  measure();
  boxes.forEach((box) => (box.checked = false));
}

async function start() {
  await Promise.allSettled(all("img").map((image) => image.decode()));
  all("fuzzyda-trace").forEach(stack);
  choices(deck).forEach(keepOneChoice);
  withLongestRemarks(() => {
    all(".page").forEach(fit);
    window.deckWarnings = all(".page").flatMap(warnings);
  });
  if (new URLSearchParams(location.search).has("print")) {
    all("section").forEach(spread);
    settleFrames(deck);
  } else {
    deck.classList.add("reveal");
    await Reveal.initialize({
      width: 1280,
      height: 720,
      margin: 0,
      maxScale: 4,
      center: false,
      controls: false,
      hash: true,
      fragmentInURL: true,
      transition: "none",
      scrollActivationWidth: null,
      plugins: [RevealNotes],
    });
    Reveal.on("slidechanged", (event) => settleFrames(event.currentSlide));
    settleFrames(Reveal.getCurrentSlide());
    addEventListener("keydown", choose);
    addEventListener("change", ({ target }) => target.blur()); // Or it would keep the arrow keys.
  }
  deck.classList.add("ready");
}

window.MathJax = {
  tex: { inlineMath: [["$", "$"], ["\\(", "\\)"]], packages: { "[-]": ["noundefined"] } },
  // The speaker's window gets a copy of the notes, without this page's glyphs or styles.
  svg: { fontCache: "local" },
  options: { enableMenu: false, renderActions: { assistiveMml: [] } },
  startup: {
    ready() {
      if (isLarge) MathJax._.core.MmlTree.MmlNodes.math.MmlMath.defaults.scriptminsize = "0.76em";
      MathJax.startup.defaultReady();
    },
    pageReady: () => MathJax.startup.defaultPageReady().finally(start),
  },
};
