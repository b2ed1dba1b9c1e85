"""Take the README's pictures, with the publish extra and Chromium: python docs/tools/pictures.py"""

import os
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

import fuzzyda as fz
from fuzzyda.publish.slides import launched, write_slides

ROOT = Path(__file__).parents[2]
PICTURES = ROOT / "docs" / "pictures"
FRAME = '<!doctype html><body style="margin:0;padding:16px;font-family:system-ui">{}'

with TemporaryDirectory() as scratch:
    os.environ["FUZZYDA_PROGRESS"] = f"{scratch}/progress.json"
    write_slides([ROOT / "notebooks" / "03_nerode.ipynb"], Path(scratch), pdf=False, timeout=60)
    with sync_playwright() as playwright:
        page = launched(playwright).new_page(viewport={"width": 880, "height": 495})

        A = fz.examples.random_automaton(states=3, seed=4, density=0.6, weights=[0.3, 0.6, 1])
        page.set_content(FRAME.format(fz.steps(fz.reverse_nerode, A).to_html()))
        for _ in range(3):
            page.get_by_role("button", name="Next").click()
        page.locator("body").screenshot(path=PICTURES / "stepper.png")

        tries = (fz.practice.exercise("nerode", seed) for seed in count())
        e = next(e for e in tries if "lukasiewicz, 2 states" in e.given["A"].summary())
        A = e.given["A"]
        with_min = fz.Automaton.from_edges(
            "godel", A.edges(), "a1", dict(zip(A.states, A.final, strict=True))
        )
        page.set_content(FRAME.format(e._repr_html_() + e.check(fz.nerode(with_min))._repr_html_()))
        page.locator("body").screenshot(path=PICTURES / "exercise.png")

        page.goto(Path(scratch, "03_nerode.html").as_uri())
        page.wait_for_selector(".deck.ready")
        page.add_style_tag(content=".fragment { transition: none !important }")
        texts = page.locator(".content").all_text_contents()
        proof = next(at for at, text in enumerate(texts) if "∎" in text)
        page.evaluate(f"Reveal.slide({proof}, 0, 99)")
        page.screenshot(path=PICTURES / "slide.png")
