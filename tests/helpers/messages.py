"""Driving the kernel's side of a widget as its page would."""

import re


def send(widget, *message):
    """Send a widget a message, and give the view that it answers with."""
    widget._msg_callbacks.callbacks[-1](widget, list(message), [])
    return widget._view


def text(html):
    return re.sub("<[^>]*>", "", html)
