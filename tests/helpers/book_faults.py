"""What is wrong with a page of the book, as Chromium shows it, and where a search leads."""

from urllib.parse import quote

from tests.helpers.deck_faults import RAW_TEX

_SURVEY = r"""(article) => {
  const faults = (RAW_TEX)(article), all = (selector) => [...article.querySelectorAll(selector)];
  all("details").forEach((fold) => { fold.wasOpen = fold.open; fold.open = true; });
  const width = document.documentElement.clientWidth;
  if (document.documentElement.scrollWidth > width) faults.push("is wider than the window");
  const canBeSeen = (box) => {
    for (let around = box.parentElement; around !== article; around = around.parentElement) {
      const overflow = getComputedStyle(around).overflowX;
      if (/auto|scroll/.test(overflow)) return canBeSeen(around);
      const isOut = box.getBoundingClientRect().right > around.getBoundingClientRect().right + 2;
      if (overflow !== "visible" && isOut) return false;
    }
    return box.getBoundingClientRect().right <= width + 1;
  };
  for (const part of all("mjx-container > svg, table, pre, code, img")) {
    const name = part.closest("p, div").textContent.slice(0, 40);
    if (!canBeSeen(part)) faults.push(`cuts off a ${part.tagName}: ${name}`);
  }
  for (const plot of all("img[src*='_images/']")) {
    const stretch = plot.height / plot.width / (plot.naturalHeight / plot.naturalWidth);
    if (!(Math.abs(stretch - 1) < 0.02)) faults.push(`stretches a plot by ${stretch}`);
  }
  const ink = getComputedStyle(article.querySelector("section > p")).color;
  if (all("blockquote :is(p, li, mjx-container)").some((p) => getComputedStyle(p).color !== ink)) {
    faults.push("has a dim theorem");
  }
  all("details").forEach((fold) => (fold.open = fold.wasOpen));
  return faults;
}""".replace("RAW_TEX", RAW_TEX)

_TYPESET = "window.MathJax?.startup?.promise.then(() => null)"
_TARGET_IS_IN_SIGHT = """() => {
  const target = document.querySelector(":target"), box = target.getBoundingClientRect();
  return scrollY > 1000 && target.contains(document.elementFromPoint(box.left + 5, box.top + 8));
}"""


def faults_of_page(page, file):
    """Raw TeX, what is cut off and cannot be scrolled, squashed plots and dim theorems."""
    page.goto(file.as_uri())
    page.evaluate(_TYPESET)
    return page.locator("article.bd-article").evaluate(_SURVEY)


def follow_hit(page, site, query):
    """The excerpt of the first hit, and the text to which it scrolls, far down its page."""
    page.goto(f"{(site / 'search.html').as_uri()}?q={quote(query)}")
    hit = page.locator("#search-results li").first
    hit.locator("mjx-container").first.wait_for()
    excerpt = hit.locator("p").inner_text()
    hit.locator("a").click()
    page.wait_for_url("**/notebooks/**")
    page.evaluate(_TYPESET)
    page.wait_for_function(_TARGET_IS_IN_SIGHT)
    return excerpt, page.locator(":target").inner_text()
