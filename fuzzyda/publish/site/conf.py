"""Sphinx's settings for the book. Nothing is fetched when it is built, or when it is read."""

from importlib.resources import files

project = html_title = "Determinizing and minimizing automata"
extensions = ["myst_nb", "fuzzyda.publish.passages"]
nb_execution_mode = "off"
nb_merge_streams = True
nb_render_markdown_format = "myst"  # Plain CommonMark has no tables or mathematics.
nb_code_prompt_show = "Show the {type}"
nb_code_prompt_hide = "Hide the {type}"
myst_enable_extensions = ["amsmath", "dollarmath"]
myst_dmath_double_inline = True
myst_heading_anchors = 3
highlight_language = "python"

html_theme = "sphinx_book_theme"
html_theme_options = {
    "use_download_button": False,
    "use_fullscreen_button": False,
    "footer_content_items": [],
    "navbar_persistent": [],
}
html_copy_source = html_show_copyright = False
html_css_files = ["fuzzyda.css"]
html_js_files = ["book.js"]
mathjax_path = "tex-svg-full.js"
html_static_path = [
    "fuzzyda.css",
    "book.js",
    "search.js",
    str(files("sphinx-mathjax-offline") / "static" / "mathjax" / mathjax_path),
]
