// Typesets and fits the slides while they are still a column of pages, then starts reveal.js.
// While they are printed they are a column again, with a page for each frame. Follows questions.js.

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
  largest(page, "--all", isLarge ? 0.8 : 0.2, 1, BOXES);
  // Something wide may have made all shrink, and so have left room below.
  const scale = Number(page.style.getPropertyValue("--all"));
  if (grows && !isLarge && scale < 1) largest(page, "--outputs", least, most / scale, `${BOXES}, .fz-picture, .fz-work`);
  if (page.classList.contains("diagram-only")) largest(page, "--diagram", 0.9, 1, BOXES); // Its size depends on the system's fonts.
}

const LEAST_LEGIBLE = 0.7;

// Whether a box has more in it than it shows. Nobody can scroll it from the hall, or on paper.
function hidesContent(box) {
  const { overflowX, overflowY } = getComputedStyle(box);
  const isWider = overflowX !== "visible" && box.scrollWidth > box.clientWidth + 4;
  return isWider || (overflowY !== "visible" && box.scrollHeight > box.clientHeight + 4);
}

// A file that is not embedded has had its warning.
function isBroken(media) {
  const isEmbedded = [media, ...media.children].some((each) => each.src?.startsWith("data:"));
  return isEmbedded && (media.localName === "img" ? !media.naturalWidth : !media.readyState);
}

function isBlank(output) {
  return output.querySelector("script") && !output.innerText.trim() && !output.querySelector("img, svg, canvas, video, iframe");
}

// What the lecturer should hear about a slide before the audience sees it.
function warnings(page, at) {
  const errors = all("[data-mjx-error]", page.parentElement).filter((each) => !each.closest("footer"));
  const found = errors.map((error) => `${error.dataset.mjxError}. Correct the formula.`);
  const scale = Number(page.style.getPropertyValue("--all"));
  if (scale < LEAST_LEGIBLE) {
    const size = Math.round(scale * parseFloat(getComputedStyle(deck).fontSize));
    found.push(`It is too full, and its text is shrunk to ${size} px. Split it, or shorten its lines.`);
  }
  const isShrunk = scale >= LEAST_LEGIBLE && scale * Number(page.style.getPropertyValue("--outputs") || Infinity) < 0.95;
  if (isLarge ? overflows(page, `${BOXES}, .fz-picture, .fz-work`) : isShrunk) {
    found.push("A figure or an output does not fit at a size that can be read. Make it smaller.");
  } else if (all(":is(div, pre, table, textarea):not(svg *)", page).some(hidesContent)) {
    found.push("Part of a figure or an output is cut off. Make it smaller.");
  }
  if (all("img, video, audio", page).some(isBroken)) {
    found.push("The browser cannot read a picture, a video or a sound. Save it in another format.");
  }
  if (all(".output", page).some(isBlank)) {
    found.push("An output is a script that has drawn nothing. Show a picture of it, or skip its cell.");
  }
  const name = page.innerText.trim().split("\n")[0].trim();
  return [...new Set(found)].map((text) => ({ slide: at + 1, name, text }));
}

// The pages on paper for a slide with a stepper: a copy for each frame.
function pagesOf(section) {
  const count = Math.max(...all("fuzzyda-trace", section).map((trace) => trace.children.length), 0);
  return Array.from({ length: count }, (_, at) => {
    const copy = section.cloneNode(true);
    for (const trace of all("fuzzyda-trace:not(:empty)", copy)) {
      trace.replaceChildren(trace.children[at] ?? trace.lastElementChild);
    }
    copy.classList.add("copy");
    return copy;
  });
}

const settleFrames = (root) => all("fuzzyda-trace > div", root).forEach(settle);

// Open what is folded. The result folds it again.
function unfold() {
  const folded = all(".page details:not([open])");
  folded.forEach((details) => (details.open = true));
  return () => folded.forEach((details) => (details.open = false));
}

// Without the class "reveal", the styles that reveal.js has for paper do not apply.
function layOutForPaper() {
  if (!deck.classList.replace("reveal", "paper")) return;
  const fold = unfold();
  for (const section of all(".slides > section")) section.after(...pagesOf(section));
  settleFrames(deck);
  function restore() {
    all("section.copy").forEach((copy) => copy.remove());
    fold();
    deck.classList.replace("paper", "reveal");
    Reveal.layout();
  }
  addEventListener("afterprint", restore, { once: true });
}

// A video that cannot be read may report that on its last source, or not at all.
function loaded(media) {
  if (media.localName === "img") return media.decode();
  return new Promise((resolve) => {
    for (const name of ["loadeddata", "error"]) media.addEventListener(name, resolve, { capture: true });
    setTimeout(resolve, 5000);
    media.preload = "auto";
    media.load();
  });
}

async function start() {
  await Promise.allSettled(all("img, video, audio").map(loaded));
  all("fuzzyda-trace").forEach(stack);
  all(".page").forEach(showKeys);
  const fold = unfold();
  withLongestRemarks(() => {
    all(".page").forEach(fit);
    window.deckWarnings = all(".page").flatMap(warnings);
  });
  fold();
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
  followAnswers();
  addEventListener("beforeprint", layOutForPaper);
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
