"""What the package imports, and when."""

import subprocess
import sys


def test_importing_is_light_and_drawing_is_silent():
    program = (
        "import sys, fuzzyda as fz\n"
        "heavy = 'graphviz pygraphviz matplotlib ipywidgets anywidget jupyterlab IPython'.split()\n"
        "print([name for name in heavy if name in sys.modules])\n"
        "print('<img' in fz.examples.thesis_4_1._repr_html_())"
    )
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, env={"PATH": ""}
    )
    assert (done.stdout.split(), done.stderr) == (["[]", "True"], "")


def test_importing_loads_only_numpy():
    code = "import sys, fuzzyda; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    heavy = {"graphviz", "pygraphviz", "matplotlib", "ipywidgets", "anywidget", "jupyterlab"}
    assert "numpy" in loaded
    assert not loaded & (heavy | {"IPython"})
