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

// 0 unless every word is there. The whole phrase counts for more, and most in a title or in bold.
function score(passage, isTitle, wanted) {
  const words = wordsOf(passage.text);
  if (!wanted.every((word) => words.some((each) => matches(each, word)))) return 0;
  const hasPhrase = (among) => ` ${among.join(" ")} `.includes(` ${wanted.join(" ")} `);
  if (!hasPhrase(words)) return passage.isProse ? 2 : 1;
  if (isTitle || hasPhrase(wordsOf(passage.bold))) return 5;
  return passage.isProse ? 4 : 3;
}

const matches = (word, wanted) => (/^\D{4}/.test(wanted) ? word.startsWith(wanted) : word === wanted);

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

function item({ name, passages, at }, wanted) {
  const passage = passages[at];
  const section = passage.heading ? [" › ", ...excerpt(passages[passage.heading], [])] : [];
  const link = make("a", "", ...excerpt(passages[0], []), ...section);
  link.href = `${name.split("/").map(encodeURIComponent).join("/")}.html#${passage.id}`;
  const quoted = passage.heading === at ? (passages[at + 1] ?? passage) : passage;
  return make("li", "", link, make("p", "context", ...excerpt(quoted, wanted)));
}

// The best passage of each section, best first, and otherwise in the order of the book.
function hitsFor(wanted) {
  const best = new Map();
  const names = ["notebooks/", "exercises/", "docs/"].flatMap((part) =>
    Object.keys(PAGES).filter((name) => name.startsWith(part)).sort(),
  );
  for (const name of names) {
    PAGES[name].forEach((passage, at, passages) => {
      const points = score(passage, passage.heading === at, wanted);
      const section = `${name}#${passage.heading}`;
      if (points > (best.get(section)?.points ?? 0)) best.set(section, { name, passages, at, points });
    });
  }
  return [...best.values()].sort((one, other) => other.points - one.points);
}

async function search(query) {
  const wanted = wordsOf(query);
  const hits = wanted.length ? hitsFor(wanted) : [];
  const count = `${hits.length} ${hits.length === 1 ? "section has" : "sections have"} these words.`;
  const cut = hits.length > MOST_HITS ? ` The best ${MOST_HITS} are shown.` : "";
  await MathJax.startup.promise;
  Search.stopPulse();
  Search.title.innerText = "Results";
  Search.status.innerText = hits.length ? count + cut : "No passage has all these words. Try fewer.";
  Search.output.append(...hits.slice(0, MOST_HITS).map((hit) => item(hit, wanted)));
  MathJax.typeset([Search.output]);
}

Search.query = search;
