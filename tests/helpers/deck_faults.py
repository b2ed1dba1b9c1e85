"""What is wrong with a deck, as Chromium shows it."""

RAW_TEX = r"""(root) => {
  const copy = root.cloneNode(true);
  const errors = [...copy.querySelectorAll("[data-mjx-error], [data-mml-node=mtext][fill=red]")];
  const skipped = "pre, code, mjx-container, math, style, script";
  copy.querySelectorAll(skipped).forEach((each) => each.remove());
  const raw = copy.textContent.match(/.{0,20}(\$|\\[a-zA-Z(\[]).{0,20}/g) ?? [];
  return [...errors.map(() => "has an error in its TeX"), ...raw.map((x) => `has raw TeX: ${x}`)];
}"""

# Goes to the end of every slide, with all its fragments shown, and measures what is there.
_SURVEY = r"""() => Reveal.getSlides().flatMap((slide, at) => {
  Reveal.slide(at, 0, 1000);
  const content = slide.querySelector(".content"), faults = [];
  const edge = slide.getBoundingClientRect(), footer = slide.querySelector("footer");
  const bottom = footer ? footer.getBoundingClientRect().top : edge.bottom;
  for (const part of content.querySelectorAll(":not(svg *, math *, .fz-frame *)")) {
    const box = part.getBoundingClientRect();
    const isOut = box.left < edge.left || box.right > edge.right || box.bottom > bottom + 1;
    const isCut = part.clientWidth && part.scrollWidth > part.clientWidth + 2;
    if (box.width && (isOut || isCut)) faults.push("overflows");
  }
  for (const pane of content.querySelectorAll(".fz-work, .fz-picture, .fz-equations")) {
    const below = pane.scrollHeight - pane.clientHeight;
    const hidden = Math.max(below, pane.scrollWidth - pane.clientWidth);
    if (hidden > 4) faults.push(`hides ${hidden} pixels of its ${pane.className}`);
  }
  const scale = Number(getComputedStyle(content).zoom);
  if (scale < 0.85) faults.push(`is too full, and shrunk to ${scale}`);
  if (!content.innerText.trim() && !content.querySelector("img, svg")) faults.push("is empty");
  faults.push(...(RAW_TEX)(slide));
  const name = content.innerText.trim().split("\n")[0].slice(0, 40);
  return [...new Set(faults)].map((fault) => `slide ${at + 1} (${name}) ${fault}`);
})""".replace("RAW_TEX", RAW_TEX)


def open_offline(page, file, suffix=""):
    """Open a file with the network blocked. The list that is returned fills with complaints."""
    complaints = []
    page.context.set_offline(True)
    page.on("pageerror", lambda error: complaints.append(f"script error: {error}"))
    page.on("requestfailed", lambda request: complaints.append(f"failed: {request.url[:200]}"))
    page.goto(file.as_uri() + suffix)
    return complaints


def faults_of_deck(page, file):
    """Every request, script error, untypeset formula and overfull slide."""
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    complaints = open_offline(page, file)
    page.wait_for_selector(".deck.ready")
    faults = page.evaluate(_SURVEY)
    others = [url for url in requests if url != file.as_uri() and not url.startswith("data:")]
    return complaints + faults + [f"requests {url}" for url in others]
