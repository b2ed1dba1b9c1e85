"""Where the checkout is, and the folder of shared files beside it."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"

# With a wrong ROOT, tests would skip or find no notebooks, and nothing would fail.
assert (ROOT / "pyproject.toml").is_file(), f"{ROOT} is not the checkout"
