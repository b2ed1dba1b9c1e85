"""A widget that is made of several, also for a host that has anywidget and not ipywidgets."""

from collections.abc import Iterator
from importlib import import_module
from typing import Any

import ipywidgets
from anywidget import AnyWidget

from fuzzyda.widgets.base import Exportable, Live, script


class Composite(Exportable, ipywidgets.VBox):  # type: ignore[misc]
    """Some `parts`, one above the other."""

    def __init__(self, parts: list[Any]) -> None:
        super().__init__(parts)
        self.add_class("fz-whole")

    def _display_(self) -> Any:
        """What marimo shows. It draws no box, menu or slider of ipywidgets."""
        return import_module("marimo").vstack(list(anywidgets_of(self)), gap=0)


def anywidgets_of(widget: Any) -> Iterator[AnyWidget]:
    """The parts of a box, with a stand-in for each menu or slider."""
    if isinstance(widget, ipywidgets.Box):
        for child in widget.children:
            yield from anywidgets_of(child)
    else:
        yield widget if isinstance(widget, AnyWidget) else _Choice(widget)


class _Choice(Live):
    """Shows and changes what a `Dropdown` or a `SelectionSlider` has chosen."""

    _esm = script("choice.js")

    def __init__(self, control: Any) -> None:
        super().__init__()
        self._control = control
        control.observe(self._show, "index")
        self._show()

    def _act(self, action: str, *details: Any) -> None:
        [self._control.index] = details

    def _show(self, change: Any = None) -> None:
        control = self._control
        self._present(
            label=control.description,
            options=[each if isinstance(each, str) else each[0] for each in control.options],
            index=control.index,
            isSlider=isinstance(control, ipywidgets.SelectionSlider),
        )
