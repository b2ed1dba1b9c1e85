"""Time every notebook, from starting its kernel to its last cell. Fails if one takes over 30 s."""

import sys
import time
from pathlib import Path

from fuzzyda.publish.running import executed

ROOT, MOST_SECONDS = Path(__file__).parents[1], 30

slow = []
for path in sorted([*ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("exercises/*.ipynb")]):
    start = time.monotonic()
    list(executed([path], MOST_SECONDS))
    if time.monotonic() - start > MOST_SECONDS:
        slow.append(path.name)
if slow:
    sys.exit(f"Over {MOST_SECONDS} s: {', '.join(slow)}")
