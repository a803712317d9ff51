"""Runs this folder's tests on the package that Python finds, and names those that it skips."""

import os
import sys
import unittest
from pathlib import Path

if __name__ == "__main__":
    tests = unittest.defaultTestLoader.discover(str(Path(__file__).parent), "*_test.py")
    result = unittest.TextTestRunner().run(tests)
    skips = "".join(f'SKIPPED "{test.id()}": {reason}\n' for test, reason in result.skipped)
    sys.stderr.write(skips)
    if "SHIELDSYNTH_SKIP_LOG" in os.environ:
        Path(os.environ["SHIELDSYNTH_SKIP_LOG"]).write_text(skips)
    sys.exit(not result.wasSuccessful() or result.testsRun == 0)
