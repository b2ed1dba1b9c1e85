"""Putting the files that some HTML refers to into that HTML, and warning of those that stay out."""

import base64
import mimetypes
import os
import re
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote

from bs4 import BeautifulSoup, Tag

from fuzzyda.publish.private import exam_of
from fuzzyda.publish.running import say

_ADDRESSES = {
    "src": "img, video, audio, source, track, iframe, embed, script, input",
    "poster": "video",
    "data": "object",
    "href": "image, link",
    "xlink:href": "image",
    "background": "table, tr, td, th",
}
_MEDIA = "image/", "video/", "audio/", "font/", "text/vtt"
_IN_STYLE = re.compile(r"""url\(\s*(["']?)(.*?)\1\s*\)""", re.IGNORECASE)
_IN_SOURCE_SET = re.compile(r"(^\s*|,\s*)(data:\S+|[^\s,]+)")
_IN_SVG = re.compile(r"""(<image\b[^>]*?href=)(["'])(.*?)\2""")


def data_address(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


@dataclass
class Embedder:
    """Finds files beside a `notebook`, or among the `attachments` of one of its cells."""

    notebook: Path
    attachments: Mapping[str, Mapping[str, str]] = field(default_factory=dict)

    def html(self, html: str) -> str:
        """The HTML with its media inside. Its tags are closed, so it cannot hide a later slide."""
        with warnings.catch_warnings(action="ignore"):  # About text that looks like a file name.
            soup = BeautifulSoup(html, "html.parser", preserve_whitespace_tags={"[document]"})
        for tag in soup.find_all(True):
            self._embed_in(tag)
            if tag.name == "section":  # reveal.js would take it for a slide.
                tag.name = "div"
        return str(soup)

    def svg(self, svg: str) -> str:
        """An SVG file that is shown as an image cannot load other files."""
        return _IN_SVG.sub(lambda found: f"{found[1]}{found[2]}{self._of(found[3])}{found[2]}", svg)

    def _embed_in(self, tag: Tag) -> None:
        for name, value in list(tag.attrs.items()):
            if tag.name in _ADDRESSES.get(name, "").split(", "):
                tag[name] = self._of(str(value))
            elif name == "srcset":
                tag[name] = _IN_SOURCE_SET.sub(lambda at: at[1] + self._of(at[2]), str(value))
            elif name == "style":
                tag[name] = self._style(str(value))
        if tag.name == "style" and tag.string:
            tag.string = self._style(tag.string)
        if tag.name in ("img", "iframe"):
            tag.attrs.pop("loading", None)  # A slide is measured before it is shown.

    def _style(self, css: str) -> str:
        return _IN_STYLE.sub(lambda found: f"url({found[1]}{self._of(found[2])}{found[1]})", css)

    def _of(self, address: str) -> str:
        """What takes the place of an address."""
        if not address or address.startswith(("data:", "#", "about:")):
            return address
        if attached := self.attachments.get(unquote(address).removeprefix("attachment:")):
            kind, encoded = next(iter(attached.items()))
            return f"data:{kind};base64,{encoded}"
        path, mark, fragment = address.strip().partition("#")
        name = unquote(path.partition("?")[0])
        kind, file = mimetypes.guess_type(name)[0] or "", self.notebook.parent / name
        if re.match(r"(https?:)?//", path, re.IGNORECASE):
            fault = "is on the web"
        elif not os.path.isfile(file):
            fault = "is no file here"
        elif not kind.startswith(_MEDIA):
            fault = "is not a picture, a video or a sound"
        elif exam_of(file) not in (None, exam_of(self.notebook)):
            fault = "is part of an exam"
        else:
            return data_address(kind, file.read_bytes()) + mark + fragment
        say(f"warning: {self.notebook}: {unquote(address)} {fault}, so it is not embedded.")
        return address
