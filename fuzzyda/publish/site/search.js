// Answers a search with passages, where Sphinx would list pages. Follows passages.js.

const FORMULA = "\ufffc";
const MOST_HITS = 60;
const WORDS_BEFORE = 12;
const WORDS_SHOWN = 40;

const stemmer = new Stemmer();
const stems = new Map();

// The words of a text without case, accents or endings. A number such as 4.2 or 2.J is one word.
function wordsOf(text) {
  const plain = text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replaceAll("ł", "l");
  return (plain.match(/\d+\.\w+|[\p{L}\p{N}]+/gu) ?? []).map((word) => {
    if (!stems.has(word)) stems.set(word, stemmer.stemWord(word));
    return stems.get(word);
  });
}

const matches = (word, wanted) => (/^\D{4}/.test(wanted) ? word.startsWith(wanted) : word === wanted);

function foundIn(passage, wanted) {
  const words = wordsOf(passage.text);
  return wanted.filter((word) => words.some((each) => matches(each, word)));
}

// Below 1 unless every word is there. The whole phrase counts for more, and most in bold.
function score(passage, wanted) {
  const share = foundIn(passage, wanted).length / wanted.length;
  if (share < 1) return passage.isProse ? share : share / 2;
  const hasPhrase = (text) => ` ${wordsOf(text).join(" ")} `.includes(` ${wanted.join(" ")} `);
  if (!hasPhrase(passage.text)) return passage.isProse ? 2 : 1;
  if (!passage.isProse) return 3;
  return hasPhrase(passage.bold) ? 7 : 4;
}

// The best passage of a section that has all the words. A title that has them lifts its section.
function hitIn(section, wanted) {
  const found = new Set(section.flatMap((passage) => foundIn(passage, wanted)));
  if (!wanted.every((word) => found.has(word))) return [];
  const scores = section.map((passage) => score(passage, wanted));
  const lift = scores[0] >= 1 ? 2 : 0;
  scores[0] = Math.min(scores[0], 1.5); // Prose makes the better excerpt.
  const best = Math.max(...scores);
  return [{ section, passage: section[scores.indexOf(best)], points: best + lift }];
}

function make(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

// Some words round the first that was searched for, with their formulas.
function excerpt(passage, wanted) {
  const formulas = [...passage.formulas];
  const words = passage.text.split(" ").map((word) => {
    const isHit = wordsOf(word).some((each) => wanted.some((one) => matches(each, one)));
    const parts = word.split(FORMULA).flatMap((text, at) => [
      at ? make("span", "math", `\\(${formulas.shift()}\\)`) : "",
      make("span", `mathjax_ignore ${isHit ? "highlighted" : ""}`, text),
    ]);
    return { isHit, parts };
  });
  const first = words.findIndex((word) => word.isHit);
  const start = Math.max(0, Math.min(first - WORDS_BEFORE, words.length - WORDS_SHOWN));
  const shown = words.slice(start, start + WORDS_SHOWN).flatMap((word) => [...word.parts, " "]);
  return [start ? "… " : "", ...shown, start + WORDS_SHOWN < words.length ? "…" : ""];
}

function item({ name, section, passage }, wanted) {
  const [[title]] = PAGES[name];
  const below = section[0] === title ? [] : [" › ", ...excerpt(section[0], [])];
  const link = make("a", "", ...excerpt(title, []), ...below);
  link.href = `${name.split("/").map(encodeURIComponent).join("/")}.html#${passage.id}`;
  const quoted = passage === section[0] ? (section[1] ?? passage) : passage;
  return make("li", "", link, make("p", "context", ...excerpt(quoted, wanted)));
}

// Best first, and otherwise in the order of the book.
function hitsFor(wanted) {
  const names = ["notebooks/", "exercises/", "docs/"].flatMap((part) =>
    Object.keys(PAGES).filter((name) => name.startsWith(part)).sort(),
  );
  const hits = names.flatMap((name) =>
    PAGES[name].flatMap((section) => hitIn(section, wanted)).map((hit) => ({ name, ...hit })),
  );
  return hits.sort((one, other) => other.points - one.points);
}

async function search(query) {
  const wanted = wordsOf(query);
  const hits = wanted.length ? hitsFor(wanted) : [];
  const count = `${hits.length} ${hits.length === 1 ? "section has" : "sections have"} these words.`;
  const cut = hits.length > MOST_HITS ? ` The best ${MOST_HITS} are shown.` : "";
  await MathJax.startup.promise;
  Search.stopPulse();
  Search.title.innerText = "Results";
  Search.status.innerText = hits.length ? count + cut : "No section has all these words. Try fewer.";
  Search.output.append(...hits.slice(0, MOST_HITS).map((hit) => item(hit, wanted)));
  MathJax.typeset([Search.output]);
}

Search.query = search;
