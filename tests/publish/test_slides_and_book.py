"""`fuzzyda slides` and `fuzzyda book` on a lecturer's own notebooks, good and bad."""

import base64
import re
import subprocess
import sys
import wave

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_raw_cell
from playwright.sync_api import expect

from fuzzyda import cli
from fuzzyda.errors import FuzzydaError
from fuzzyda.publish import slides
from tests.helpers.book_faults import faults_of_page, follow_hit
from tests.helpers.browser import chromium, needs_chromium
from tests.helpers.deck_faults import faults_of_deck, faults_of_lecture, open_offline

DOT = b'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><circle r="9"/></svg>'


def text(source, kind="-", **more):
    return new_markdown_cell(source, metadata={"slideshow": {"slide_type": kind}}, **more)


def code(source, kind="-", *tags):
    return new_code_cell(source, metadata={"slideshow": {"slide_type": kind}, "tags": list(tags)})


@pytest.fixture
def build(tmp_path):
    """Write cells as talk.ipynb, and give the status of making its deck, out/talk.html."""

    def run(*cells, options=()):
        nbformat.write(new_notebook(cells=list(cells)), tmp_path / "talk.ipynb")
        command = ["slides", str(tmp_path / "talk.ipynb"), "-o", str(tmp_path / "out")]
        return cli.main([*command, *options])

    return run


OWN = """\
import fuzzyda as fz
from fuzzyda.formulas import delta, sigma, state, tau
A = fz.examples.interior_2
Mine = fz.Construction("Mine", sigma, state @ delta, state @ tau)
Plain = fz.Construction(
    "Plain", lambda A: A.initial, lambda A, v, x: v @ A.transitions[x], lambda A, v: v @ A.final
)"""


@needs_chromium
def test_a_lecturers_own_constructions_step_on_slides(build, tmp_path):
    steppers = (code(f"fz.widgets.Stepper({name}, A)", "slide") for name in ("Mine", "Plain"))
    assert build(code(OWN, "skip"), *steppers, code("Mine", "slide")) == 0
    with chromium(1280, 720) as page:
        assert faults_of_deck(page, tmp_path / "out" / "talk.html") == []
        for trace, name in zip(page.locator("fuzzyda-trace").all(), ("Mine", "Plain"), strict=True):
            assert trace.locator(".fz-title").all_text_contents() == [name] * 8


@needs_chromium
def test_a_deck_is_chosen_from_a_chapter_and_small_type_is_found(build, tmp_path):
    (tmp_path / "small.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" width="700" height="300" viewBox="0 0 700 300">'
        '<text y="20" font-size="8">tiny</text></svg>'
    )
    asking = "fz.display.predict('Which?', {'a': 'Not a.', 'b': 'It is b.'}, 'b')"
    status = build(
        new_markdown_cell("# Title", metadata={"slide": True}),
        new_code_cell("import fuzzyda as fz"),
        new_markdown_cell("## Section\n\nIt leads up to the picture."),
        new_markdown_cell("![A picture](small.svg)", metadata={"slide": "Look"}),
        new_code_cell(asking, metadata={"slide": "Vote", "tags": ["remove-input"]}),
    )
    assert status == 0
    with chromium(1280, 720) as page:
        assert faults_of_deck(page, tmp_path / "out" / "talk.html") == []
        small, few, bare = faults_of_lecture(page)
        assert re.fullmatch(r'slide 2 has type of 1\d.\d px: in a picture, "tiny"', small)
        assert (few, bare[:11]) == ("there are 3 slides", "only 1 of 3")
        assert (
            "It leads up"
            in page.locator("section", has_text="Look").locator("aside").text_content()
        )
        assert "It is b." not in page.inner_text("section.present")
        page.keyboard.press("2")
        assert "It is b." in page.inner_text("section.present")


@needs_chromium
def test_a_talk_under_the_arrow_keys_and_on_paper(build, tmp_path):
    (tmp_path / "a dot.svg").write_bytes(DOT)
    attachments = {"b.svg": {"image/svg+xml": base64.b64encode(DOT).decode()}}
    status = build(
        code("import fuzzyda as fz\nA = fz.examples.thesis_4_1  # set-up", "skip"),
        text("# Talk &lt;/title>\n\n$x^2$ ![](a%20dot.svg) [gone](other.ipynb)", "slide"),
        text("![](attachment:b.svg)", attachments=attachments),
        text("Say $y$ aloud", "notes"),
        code("print('<b>' + 'x' * 3)", "slide", "hide-output"),
        code("1 / 0", "-", "raises-exception", "hide-input"),
        code("fz.widgets.Stepper(fz.reverse_nerode, A)", "slide"),
        options=["--pdf"],
    )
    assert status == 0
    with chromium(1280, 720) as page:
        assert faults_of_deck(page, tmp_path / "out" / "talk.html") == []
        assert page.title() == "Talk </title>"
        assert page.evaluate("[...document.images].slice(0, 2).map(i => i.naturalWidth)") == [9, 9]
        everything = page.locator(".slides").text_content()
        assert not re.search(r"set-up|Stepper\(|1 / 0", everything)
        assert "ZeroDivisionError" in everything
        assert not page.locator(".slides a").count()
        page.evaluate("Reveal.slide(0)")
        with page.expect_popup() as speaker:
            page.keyboard.press("s")
        speaker.value.locator(".speaker-controls-notes mjx-container").wait_for()
        speaker.value.close()
        page.keyboard.press("ArrowRight")
        assert page.get_by_text("<b>xxx", exact=True).is_hidden()
        page.keyboard.press("ArrowRight")
        page.get_by_text("<b>xxx", exact=True).wait_for()
        for _ in range(3):
            page.keyboard.press("ArrowRight")
        assert page.locator(".step", has_text="step 3 of 5").is_visible()
        assert page.locator(".step", has_text="step 4 of 5").is_hidden()
    pdf = (tmp_path / "out" / "talk.pdf").read_bytes()
    assert len(re.findall(rb"/Type /Page\b", pdf)) == 2 + 5


def raw(source, kind="slide", **metadata):
    return new_raw_cell(source, metadata={"slideshow": {"slide_type": kind}, **metadata})


SHOWN = [
    code("import fuzzyda as fz, ipywidgets\nfrom IPython.display import *", "skip"),
    text(
        "## Pictures\n\n<img src=dot.svg> <IMG SRC = 'dot.svg?raw=1' srcset='dot.svg 1x'>", "slide"
    ),
    code("Image(url='dot.svg')"),
    code("Audio(url='sound.wav')"),
    raw(
        "<section><h2>Raw</h2><img src=dot.svg></section></section><div hidden>", format="text/html"
    ),
    raw("Plain <b>text", "-"),
    code("JSON({'key': 'content'})", "-", "hide-input"),
    code(f"fz.examples.thesis_4_1  # {'a long line ' * 20}", "slide"),
    code(
        "question = fz.display.predict('How many?', {4: 'Few.', 5: 'Right.', 'more': ''}, 5)",
        "slide",
    ),
    code("question"),
    code("fz.widgets.Stepper(fz.reverse_nerode, fz.examples.thesis_4_1)", "slide"),
]
NOT_SHOWN = [
    (
        code("display({'application/vnd.plotly.v1+json': {}}, raw=True)", "slide"),
        "which is .*plotly",
    ),
    (code("ipywidgets.IntSlider()"), "IntSlider.*needs a kernel"),
    (code("Video(url='gone.mp4')", "slide"), "gone.mp4 is no file here"),
    (text("<video src=bad.mp4></video>", "slide"), "slide 8 .*cannot read a picture, a video"),
    (text("<iframe src=talk.ipynb></iframe>"), "talk.ipynb is not a picture"),
    (raw(r"\\newpage", raw_mimetype="text/latex"), "cannot typeset text/latex"),
    (code("HTML('<div></div><script>draw()</script>')"), "a script that has drawn nothing"),
    (text("<div style='height: 9px; overflow: auto'>Tall</div>"), "slide 9 .*is cut off"),
    (code("HTML('<p style=height:700px>Tall</p>')", "slide"), "slide 10 .*does not fit"),
]


@needs_chromium
def test_a_deck_shows_what_a_cell_holds_or_warns(build, tmp_path, capsys):
    (tmp_path / "dot.svg").write_bytes(DOT)
    (tmp_path / "bad.mp4").write_text("no video")
    with wave.open(str(tmp_path / "sound.wav"), "wb") as sound:
        sound.setparams((1, 1, 8000, 0, "NONE", ""))
        sound.writeframes(bytes(800))
    assert build(*SHOWN, *(cell for cell, _ in NOT_SHOWN)) == 0
    warnings = re.findall("warning: .*", capsys.readouterr().err)
    expected = [warning for _, warning in NOT_SHOWN] + ["draw is not defined"]
    assert [each for each in expected if not re.search(each, "\n".join(warnings))] == []
    assert len(warnings) == len(expected), warnings
    with chromium(1280, 720) as page:
        open_offline(page, tmp_path / "out" / "talk.html")
        page.wait_for_selector(".deck.ready")
        slide = page.locator("section.present")
        assert slide.locator("img").evaluate_all("all => all.map(i => i.naturalWidth)") == [9] * 3
        assert slide.locator("audio").evaluate("audio => audio.duration") == pytest.approx(0.1)
        page.keyboard.press("ArrowRight")
        assert re.search(r'Raw\s+Plain <b>text\s+{\s+"key": "content"', slide.inner_text())
        page.keyboard.press("ArrowRight")
        assert slide.locator("pre").evaluate("pre => pre.currentCSSZoom") == 1
        assert slide.locator("img").evaluate("image => image.currentCSSZoom") > 1.2

        page.keyboard.press("ArrowRight")
        assert "predict(" not in slide.text_content()
        assert slide.locator("kbd").all_inner_texts() == ["4", "5", "1"]
        page.keyboard.press("4")
        expect(slide.get_by_text("Few.")).to_be_visible()
        with page.expect_popup() as opened:
            page.keyboard.press("s")
        preview = opened.value.frame_locator("#current-slide iframe").locator("section.present")
        expect(preview.get_by_text("Few.")).to_be_visible(timeout=60_000)
        opened.value.keyboard.press("5")
        for shown in slide, preview:
            expect(shown.get_by_text("Right.")).to_be_visible()
            expect(shown.get_by_text("Few.")).to_be_hidden()
        opened.value.close()

        assert len(re.findall(rb"/Type /Page\b", page.pdf())) == 10 + 4  # As the browser's Print.
        assert page.evaluate("Reveal.getTotalSlides()") == 10
        page.keyboard.press("ArrowRight")
        expect(slide.get_by_text("step 1 of 5")).to_be_in_viewport()


@needs_chromium
def test_the_survey_of_a_deck_finds_what_is_wrong(build, tmp_path, capsys):
    build(
        text("## Full\n\n" + "line\n\n" * 30, "slide"),
        text(r"## Bad $\nosuchmacro$", "slide"),
        text(r"## Raw \alpha ![](missing.png)", "slide"),
    )
    said = capsys.readouterr().err
    assert "missing.png is no file here" in said
    assert re.search(r"warning: .*slide 1 \('Full'\): It is too full, .* shrunk to \d+ px", said)
    assert re.search(r"warning: .*slide 2 \('Bad'\): Undefined control sequence .nosuchmacro", said)
    assert "slide 3" not in said
    with chromium(1280, 720) as page:
        faults = " ".join(faults_of_deck(page, tmp_path / "out" / "talk.html"))
    for fault in "(Full) is too full", "error in its TeX", "has raw TeX", "requests file:":
        assert fault in faults


@needs_chromium
def test_without_slide_types_each_heading_starts_a_slide_and_money_is_not_tex(build, tmp_path):
    table = "| a | b |\n| - | - |\n| $|x|$ | c |"
    build(text("# One"), text(f"From \\$5 to \\$6\n\n## Two\n\n```\n# code\n```\n\n{table}"))
    with chromium() as page:
        open_offline(page, tmp_path / "out" / "talk.html")
        page.wait_for_selector(".deck.ready")
        assert page.evaluate("Reveal.getTotalSlides()") == 2
        assert page.locator("td mjx-container").count() == 1
        assert "From $5 to $6" in page.locator(".present").first.inner_text()


@needs_chromium
def test_a_title_is_typeset_in_the_footers_and_hidden_cells_define_macros(build, tmp_path, capsys):
    status = build(
        text("Secret $\\newcommand{\\A}{\\mathcal{A}} % a remark$ `$\\def\\B{\\oops}$`", "skip"),
        text("```\n# code\n```\n\n# **On** $\\sigma_u$ & [`more`](https://example.org)", "slide"),
        code(r"from IPython.display import Math; Math(r'\def\B{b}')", "skip"),
        text("$$\n\\DeclareMathOperator{\\im}{im}\n\n$$", "skip"),
        text(r"$\A, \B, \im$", "slide"),
        text(r"$\renewcommand{\A}{\unknown}$", "skip"),
    )
    assert status == 0
    assert "warning" not in capsys.readouterr().err
    with chromium(1280, 720) as page:
        assert faults_of_deck(page, tmp_path / "out" / "talk.html") == []
        assert page.title() == "On σu & more"
        assert "Secret" not in page.locator(".slides").text_content()
        assert page.locator("footer").inner_text().split() == ["On", "&", "more", "2"]
        assert page.locator("footer :is(strong, mjx-container, code)").count() == 3


CHAPTER = [
    text("# Mine"),
    new_markdown_cell(r"$\newcommand{\A}{\mathcal{A}}$", metadata={"tags": ["remove-cell"]}),
    text("> **Theorem.** $" + r"\A \circ " * 40 + r"\A$."),
    code("import fuzzyda as fz\nfz.plot.surfaces('godel')"),
    code("mine = fz.practice.exercise('t_norm', seed=5)\nmine.form()"),
    code("fz.display.predict('Which?', ['a', 'b'], answer='b')"),
    code("mine.check(...)"),
    code("mine.check(0.25)"),
    text("A line of $x$.\n\n" * 100),
    text("<details><summary>More</summary>\n\nGödel's zebras like `<i>` or $y$.\n\n</details>"),
    text("A line of $x$.\n\n" * 20),
]


@needs_chromium
def test_a_book_of_ones_own(tmp_path, monkeypatch):
    (tmp_path / "notebooks").mkdir()
    nbformat.write(new_notebook(cells=CHAPTER), tmp_path / "notebooks" / "00_start_here.ipynb")
    monkeypatch.chdir(tmp_path)
    assert cli.main(["book", "-o", "site"]) == 0
    with chromium(375, 700) as page:
        page.emulate_media(color_scheme="dark")
        complaints = open_offline(page, tmp_path / "site" / "index.html")
        assert faults_of_page(page, tmp_path / "site/notebooks/00_start_here.html") == []
        shown = page.locator("article.bd-article").inner_text()
        assert "No answer yet" not in shown
        assert "✓ Right" in shown
        assert "Predict. Which?" in shown
        assert "answer=" not in shown
        assert "= 0.25" not in shown
        page.locator("summary", has_text="Solution").click()
        assert "0.5 ⊗ 0.75 = 0.25" in page.locator(".exercise").inner_text()
        excerpt, target = follow_hit(page, tmp_path / "site", "zebra godel")
        assert excerpt.startswith("Gödel’s zebras like <i> or")
        assert target.startswith("Gödel’s zebras")
        assert complaints == []


IN_AN_OUTPUT = "import ipywidgets\nwith ipywidgets.Output():\n    {}['key']"
IN_A_CALLBACK = "import ipywidgets\nb = ipywidgets.Button()\nb.on_click(lambda _: 1 / 0)\nb.click()"


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ("nothing", "NameError"),
        (IN_AN_OUTPUT, "KeyError"),
        (IN_A_CALLBACK, "ZeroDivisionError"),
        ("while True: pass", "Raise --timeout"),
        ("import os; os._exit(1)", "kernel died"),
    ],
)
def test_a_failing_cell_is_named(build, source, reason, tmp_path, capsys):
    seconds = "1" if "timeout" in reason else "100"
    assert build(text("# Talk"), code(source), options=["--timeout", seconds]) == 2
    last = capsys.readouterr().err.splitlines()[-1]
    assert "talk.ipynb, cell 2" in last
    assert reason in last
    assert not (tmp_path / "out" / "talk.html").exists()


def test_warnings_go_to_the_lecturer_and_no_browser_is_needed(build, tmp_path, capsys, monkeypatch):
    def no_browser(playwright):
        raise FuzzydaError("There is none.")

    monkeypatch.setattr(slides, "launched", no_browser)
    assert build(code("import warnings; warnings.warn('CARE' + 'FUL')")) == 0
    said = capsys.readouterr().err
    assert re.search(r"warning: .*cell 1.*CAREFUL", said)
    assert "slides are not checked" in said
    assert "CAREFUL" not in (tmp_path / "out" / "talk.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "content", [None, b"", b"[]", b"{}", b"\xff\x00", b'{"nbformat": 4}', b'{"nbformat": 9}']
)
def test_what_is_not_a_notebook_is_refused_in_a_line(content, tmp_path, capsys):
    if content is not None:
        (tmp_path / "x.ipynb").write_bytes(content)
    assert cli.main(["slides", str(tmp_path / "x.ipynb"), "-o", str(tmp_path)]) == 2
    [line] = capsys.readouterr().err.splitlines()
    assert "x.ipynb" in line


def test_nothing_of_the_users_is_overwritten(tmp_path, capsys):
    assert cli.main(["slides", "a/talk.ipynb", "b/Talk.ipynb", "-o", str(tmp_path)]) == 2
    assert "would both become" in capsys.readouterr().err
    (tmp_path / "index.html").write_text("my home page")
    assert cli.main(["book", "-o", str(tmp_path)]) == 2
    assert cli.main(["book", "-o", str(tmp_path / "index.html")]) == 2
    assert (tmp_path / "index.html").read_text() == "my home page"


@pytest.mark.parametrize("command", ["slides", "book"])
def test_without_the_extra_the_command_says_what_to_install(command, tmp_path):
    script = "import sys; sys.modules['myst_nb'] = None; import fuzzyda.cli"
    script += "; sys.exit(fuzzyda.cli.main())"
    done = subprocess.run(
        [sys.executable, "-c", script, command, "-o", tmp_path], capture_output=True, text=True
    )
    assert done.returncode == 2
    assert 'pip install -e ".[publish]"' in done.stderr
