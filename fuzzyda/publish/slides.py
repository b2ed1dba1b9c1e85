"""`fuzzyda slides`: a deck for each notebook, and its PDF."""

import shutil
from collections.abc import Sequence
from pathlib import Path

from playwright.sync_api import Browser, Error, Playwright, Request, sync_playwright

from fuzzyda.errors import FuzzydaError, InputError, counted, quoted
from fuzzyda.publish import deck
from fuzzyda.publish.rendering import Renderer
from fuzzyda.publish.running import Ran, executed, say

_BROWSERS = "chromium", "chromium-browser", "google-chrome"
_MOST_MILLISECONDS = 300_000


def write_slides(paths: Sequence[Path], folder: Path, pdf: bool, timeout: int) -> None:
    """Execute the notebooks, and write NAME.html for each, and NAME.pdf if asked."""
    paths = list({path.resolve(): path for path in paths}.values())
    if pdf:
        print_decks([])  # A missing browser should be known before the notebooks have run.
    files = write_decks(paths, executed(paths, timeout), folder)
    proofread(files)
    if pdf:
        print_decks(files)
    say(f"Wrote {counted(len(paths), 'deck')} to {folder}")


def write_decks(paths: Sequence[Path], ran: Ran, folder: Path) -> list[Path]:
    decks = _deck_names(paths)
    folder.mkdir(parents=True, exist_ok=True)
    for path, notebook in ran:
        renderer = Renderer(path, decks)
        title = deck.title_of(notebook, renderer, path.stem)
        html = deck.page(title, deck.slides(notebook, renderer), deck.is_chapter(notebook))
        (folder / decks[path.resolve()]).write_text(html, encoding="utf-8")
    return [folder / name for name in decks.values()]


def _deck_names(paths: Sequence[Path]) -> dict[Path, str]:
    first_with_name: dict[str, Path] = {}
    for path in paths:
        if (other := first_with_name.setdefault(path.stem.casefold(), path)) != path:
            raise InputError(
                f"{other} and {path} would both become {path.stem}.html. "
                "Rename one, or build them into different folders."
            )
    return {path.resolve(): f"{path.stem}.html" for path in paths}


def proofread(decks: Sequence[Path]) -> None:
    """Warn of bad TeX, overfull slides and failed scripts, which only a browser can find."""
    with sync_playwright() as playwright:
        try:
            page = launched(playwright).new_page(offline=True)
        except FuzzydaError as error:
            say(f"warning: the formulas and the fit of the slides are not checked. {error}")
            return
        page.set_default_timeout(_MOST_MILLISECONDS)
        faults: list[str] = []

        def note_request(request: Request) -> None:
            if request.resource_type in ("script", "fetch", "xhr"):  # Media have had a warning.
                faults.append(f"An output needs {request.url}, which is not in the deck")

        page.on("requestfailed", note_request)
        page.on("pageerror", lambda error: faults.append(f"An output's script failed: {error}"))
        for file in decks:
            faults.clear()
            try:
                page.goto(file.resolve().as_uri())
                page.wait_for_selector(".deck.ready", state="attached")
                warnings = page.evaluate("deckWarnings")
            except Error as error:
                say(f"warning: Chromium could not show {file}: {error.message.splitlines()[0]}")
                continue
            for fault in dict.fromkeys(faults):
                say(f"warning: {file}: {fault}. Show a picture of it, or skip its cell.")
            for each in warnings:
                place = f"{file}, slide {each['slide']} ({quoted(each['name'], 40)})"
                say(f"warning: {place}: {each['text']}")


def print_decks(decks: Sequence[Path]) -> None:
    """Write a PDF beside each deck, with a page for each slide and for each frame of a stepper."""
    with sync_playwright() as playwright:
        page = launched(playwright).new_page()
        page.set_default_timeout(_MOST_MILLISECONDS)
        for number, file in enumerate(decks, 1):
            target = file.with_suffix(".pdf")
            say(f"[{number}/{len(decks)}] printing {target.name}")
            try:
                page.goto(file.resolve().as_uri())
                page.wait_for_selector(".deck.ready", state="attached")
                target.write_bytes(page.pdf(prefer_css_page_size=True, print_background=True))
            except Error as error:
                reason = error.message.partition("\n")[0]
                raise FuzzydaError(f"Chromium could not print {file}: {reason}") from None


def launched(playwright: Playwright) -> Browser:
    """Chromium from PATH, else Playwright's own, else an installed Chrome or Edge."""
    on_path = [(found, None) for name in _BROWSERS if (found := shutil.which(name))]
    for program, channel in *on_path, (None, None), (None, "chrome"), (None, "msedge"):
        try:
            return playwright.chromium.launch(executable_path=program, channel=channel)
        except Error:
            continue
    raise FuzzydaError(
        "Printing and checking slides need Chromium, Chrome or Edge, and none would start. "
        "Install one, or run: playwright install chromium"
    )
