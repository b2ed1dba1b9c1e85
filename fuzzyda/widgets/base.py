"""What the widgets share: their scripts and styles, and their displays for where no kernel runs."""

import json
from typing import Any, NoReturn

from anywidget import AnyWidget
from IPython.display import publish_display_data
from traitlets import Bool, Dict, Unicode

from fuzzyda.display import markup as m
from fuzzyda.display.frames.standalone import asset
from fuzzyda.errors import FuzzydaError
from fuzzyda.widgets.saved_work import SavedWork

_HERE = "fuzzyda.widgets"
STYLE = asset("frames.css") + asset("widgets.css", _HERE) + asset("canvas.css", _HERE)
_RUN_AGAIN = f"<style>{asset('reopened.css', _HERE)}</style>" + m.tag(
    "div", "To work here, run the cells above and then this one.", class_="fz-run-again"
)


def script(*names: str, package: str = _HERE) -> str:
    shared = "".join(asset(name, _HERE) for name in ("live.js", "saved_work.js", "boxes.js"))
    return asset("controls.js") + shared + "".join(asset(name, package) for name in names)


def as_json(value: object, widget: object) -> Any:
    """A trait as plain data. Not every host can send a subclass of `str`, such as `Html`."""
    return json.loads(json.dumps(value))


class Exportable:
    """A widget that also sends plain HTML. An export, a slide or the book then shows that."""

    _instead_of_a_copy = "Make another in the same way."

    def _without_kernel(self) -> str:
        raise NotImplementedError

    def _repr_mimebundle_(self, **options: Any) -> Any:
        bundle = super()._repr_mimebundle_(**options)  # type: ignore[misc]
        data = bundle[0] if isinstance(bundle, tuple) else bundle
        data["text/html"] = self._without_kernel()
        return bundle

    def _ipython_display_(self) -> None:
        """The widget, and a hidden line that takes its place when the notebook is reopened."""
        bundle = self._repr_mimebundle_()
        data, metadata = bundle if isinstance(bundle, tuple) else (bundle, {})
        for output in (data, metadata), ({"text/html": _RUN_AGAIN}, {"only_in_notebook": True}):
            publish_display_data(*output)  # type: ignore[no-untyped-call]

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: show it in a notebook>"

    def __reduce_ex__(self, *_: object) -> NoReturn:
        raise FuzzydaError(
            f"This {type(self).__name__} is a widget, which is tied to its page and cannot be "
            f"copied or pickled. {self._instead_of_a_copy}"
        )

    __copy__ = __deepcopy__ = __reduce_ex__


class Live(AnyWidget):
    """A widget whose page draws `_view`, and sends what the user does to `_act`.

    One that `_works_in_one_view` is switched off where it is drawn a second time, as in a notebook
    that was reopened. Its changes would no longer reach the other outputs of its cell.
    """

    _css = STYLE
    _view = Dict().tag(sync=True, to_json=as_json)
    _is_outdated = Bool().tag(sync=True)
    _reached = Unicode().tag(sync=True)
    _works_in_one_view, _was_shown = Bool().tag(sync=True), Bool().tag(sync=True)
    _saved: SavedWork | None = None

    def __init__(self, **traits: Any) -> None:
        super().__init__(**traits)
        self.on_msg(lambda _, message, buffers: self._receive(*message, *buffers or ()))

    def send(self, content: Any, buffers: Any = None) -> None:
        super().send(as_json(content, self), buffers)

    def _receive(self, action: str, *details: Any) -> None:
        if action == "reach":  # The page learns that its earlier messages have been carried out.
            [self._reached] = details
        elif action == "shown":
            self._was_shown = True
        elif action not in ("refresh", "reset", "swap"):
            self._act(action, *details)
        elif self._saved:
            getattr(self._saved, action)()

    def _act(self, action: str, *details: Any) -> None:
        raise NotImplementedError

    def _present(self, **view: Any) -> None:
        # The page waits for an answer, and would not be sent a view that equals the last one.
        turn, saved = self._view.get("turn", 0) + 1, self._saved and self._saved.view()
        self._view = {"turn": turn, "saved": saved, **view}


class Panel(AnyWidget):
    """HTML that the kernel keeps up to date, among the parts of a larger widget."""

    _esm, _css = script("panel.js"), STYLE
    _is_outdated = Bool().tag(sync=True)
    value = Unicode().tag(sync=True, to_json=as_json)
