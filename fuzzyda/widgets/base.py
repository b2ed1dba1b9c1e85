"""What the widgets share: their scripts and styles, and a display for where no kernel runs."""

from typing import Any

from fuzzyda.display.frames.standalone import asset


def script(name: str) -> str:
    return asset("controls.js") + asset(name, "fuzzyda.widgets")


STYLE = asset("frames.css") + asset("widgets.css", "fuzzyda.widgets")


class Exportable:
    """A widget that also sends plain HTML. An export, a slide or the book then shows that."""

    def _without_kernel(self) -> str:
        raise NotImplementedError

    def _repr_mimebundle_(self, **options: Any) -> Any:
        bundle = super()._repr_mimebundle_(**options)  # type: ignore[misc]
        data = bundle[0] if isinstance(bundle, tuple) else bundle
        data["text/html"] = self._without_kernel()
        return bundle

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: show it in a notebook>"
