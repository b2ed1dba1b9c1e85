"""What the package imports, and when."""

import ast
import re
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions

from tests.helpers.paths import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
# The parts of the package that may import what an extra installs.
EXTRAS = {
    "publish": "publish",
    "conftest.py": "test",
}


def imported_by(file):
    """The top-level modules that a file imports, also inside its functions."""
    modules = []
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            modules += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.level == 0:
            modules.append(node.module)
    return {module.split(".")[0] for module in modules}


def project_name(requirement):
    """A requirement's name in one spelling: "Myst_NB>=1.1" gives "myst-nb"."""
    name = re.match(r"[\w.-]+", requirement)[0]
    return re.sub(r"[_.]", "-", name).lower()


def declared_for(path):
    """What a file of the package may count on being installed."""
    requirements = list(PROJECT["dependencies"])
    for part, extra in EXTRAS.items():
        if path.is_relative_to(part):
            requirements += PROJECT["optional-dependencies"][extra]
    return {project_name(requirement) for requirement in requirements}


def test_every_import_is_declared():
    package, providers, undeclared = ROOT / "fuzzyda", packages_distributions(), []
    for file in sorted(package.rglob("*.py")):
        path = file.relative_to(package)
        for module in sorted(imported_by(file) - sys.stdlib_module_names - {"fuzzyda"}):
            projects = {project_name(name) for name in providers.get(module, [module])}
            if projects.isdisjoint(declared_for(path)):
                undeclared.append(f"{path} imports {module}")
    assert undeclared == []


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
