"""Writing a file so that a failure leaves the old one as it was."""

import errno
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


def write_atomically(path: Path, content: bytes) -> None:
    """Write beside the file, and then put the new one in its place in a single step."""
    with replacing(path, content):
        pass


@contextmanager
def replacing(path: Path, content: bytes) -> Iterator[None]:
    """Write beside the file now, and put the new one in its place if the block succeeds."""
    real = Path(os.path.realpath(path))  # A link stays a link.
    draft = real.with_name(f".{secrets.token_hex(8)}.part")
    try:
        _write_draft(real, draft, content)
        yield
        draft.replace(real)
    except OSError as error:
        if error.filename in (None, str(draft), str(real)):
            error.filename = str(path)
        raise
    finally:
        if os.path.lexists(draft):
            draft.unlink()


def _write_draft(path: Path, draft: Path, content: bytes) -> None:
    exists = os.path.lexists(path)
    if exists and not path.is_file():
        raise OSError(errno.EINVAL, "it is not an ordinary file")
    # Replacing a file needs leave from its folder alone, so its own protection is checked here.
    if exists and not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK)):
        raise OSError(errno.EACCES, "it is read-only")
    with draft.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    if exists:
        draft.chmod(path.stat().st_mode)
