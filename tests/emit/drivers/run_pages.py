"""For each NAME given, opens NAME.html and writes what its shield answered to NAME.answers."""

import sys
from pathlib import Path

from browser import open_page, start_browser

READ_ANSWERS = """
const { steps, signals } = page.session;
const flags = ["deviating", "recovering", "assumption_broken", "allowed"];
return steps.map((step) => [
  ...step.corrected.filter((_, i) => signals[i].output),
  ...flags.filter((flag) => flag in step).map((flag) => Number(step[flag])),
].map((number) => ` ${number}`).join("") + "\\n").join("");
"""

if __name__ == "__main__":
    with start_browser() as chromium:
        for name in sys.argv[1:]:
            open_page(chromium, f"{name}.html")
            Path(f"{name}.answers").write_text(chromium.execute_script(READ_ANSWERS))
