import pytest

import fuzzyda as fz


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    """Loads some text or bytes as a file. `table` is the text of its symbol table."""
    folder = tmp_path_factory.mktemp("files")

    def written_and_loaded(content, structure=None, name="A.txt", table=None, **options):
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        if table is not None:
            options["symbols"] = folder / "table.syms"
            options["symbols"].write_text(table, "utf-8")
        return fz.load(folder / name, structure, **options)

    return written_and_loaded
