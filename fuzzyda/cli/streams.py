"""Standard output that is written whole or fails, and standard error that never fails."""

import errno
import io
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TextIO


class _Channel(io.RawIOBase):
    """The lowest layer of a standard stream, which may be closed.

    After a failure it drops what it is given, so that the failure is not met again at exit.
    """

    def __init__(self, stream: TextIO | None) -> None:
        self._raw: Any = getattr(stream.buffer, "raw", stream.buffer) if stream else None
        self.failure: OSError | None = None

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return bool(self._raw and self._raw.isatty())

    def fileno(self) -> int:
        return self._raw.fileno() if self._raw else super().fileno()

    def write(self, content: Any) -> int | None:
        if self._raw is None:
            self.failure = OSError(errno.EBADF, "it is closed")
        elif self.failure is None:
            try:
                taken: int | None = self._raw.write(content)
                return taken
            except OSError as error:
                self.failure = error
        return len(content)


def _text(channel: _Channel, stream: TextIO | None) -> TextIO:
    # Without a buffer, as under PYTHONUNBUFFERED, Python drops what a short write leaves over.
    return io.TextIOWrapper(
        io.BufferedWriter(channel),
        stream.encoding if stream else "utf-8",
        errors="backslashreplace",  # Not every console has Greek.
        line_buffering=True,
    )


@contextmanager
def checked_output() -> Iterator[None]:
    """Raise an `OSError` at the end of the block if any of its standard output was lost."""
    if sys.stdout is not sys.__stdout__:  # The caller has put a stream of their own there.
        yield
        return
    if sys.stdout:
        sys.stdout.flush()
    channel = _Channel(sys.stdout)
    try:
        with _text(channel, sys.stdout) as text, redirect_stdout(text):
            yield
    finally:
        if channel.failure:
            channel.failure.filename = "standard output"
            raise channel.failure


@contextmanager
def harmless_errors() -> Iterator[None]:
    """Let a block print to standard error even if that is closed or full."""
    with ExitStack() as stack:
        if sys.stderr is sys.__stderr__:
            text = stack.enter_context(_text(_Channel(sys.stderr), sys.stderr))
            stack.enter_context(redirect_stderr(text))
        yield
