"""For each NAME given, opens NAME.html and writes what its shield answered to NAME.answers."""

import sys
from pathlib import Path

from browser import open_page, reasons_that_differ, start_browser

READ_ANSWERS = """
const { steps, signals } = page.session;
return steps.map((step) => [
  ...step.corrected.filter((_, i) => signals[i].output), ...step.flags, Number(step.allowed),
].map((number) => ` ${number}`).join("") + "\\n").join("");
"""

if __name__ == "__main__":
    with start_browser() as chromium:
        for name in sys.argv[1:]:
            open_page(chromium, f"{name}.html")
            Path(f"{name}.answers").write_text(chromium.execute_script(READ_ANSWERS))
            differences = reasons_that_differ(chromium)
            assert not differences, (name, differences[:3])
