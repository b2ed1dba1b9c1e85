"""Time `fuzzyda exam` for a class of 300, with a question from each chapter."""

import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

KINDS = (
    "composition,repair,nerode,brzozowski,right_invariant,by_inclusion,interior,minimize,preimage"
)

with TemporaryDirectory() as scratch:
    roster = Path(scratch, "class.csv")
    roster.write_text("name\n" + "".join(f"Student {number}\n" for number in range(300)))
    start = time.monotonic()
    command = ["exam", roster, "--kinds", KINDS, "-o", Path(scratch, "exam")]
    subprocess.run([sys.executable, "-m", "fuzzyda", *command], check=True)
    print(f"300 papers of 9 questions, with sheets and keys: {time.monotonic() - start:.0f} s")
