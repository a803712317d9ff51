"""The Python module as its users call it."""

import copy
import pickle
import subprocess
import sys
import unittest

from common import ROOT, module_of

TRAFFIC = (ROOT / "examples/fpga/traffic.txt").read_text()
TYPES = """
map site {
  waypoints 1..3
  1 -- 2
  2 -- 3
}
input wind : -5..5
output loc : site from 1
output steer : -30..30
rule calm: always wind > 3 -> steer < -10
"""


class ModuleTest(unittest.TestCase):
    def test_documented_calls(self) -> None:
        shield = module_of(TRAFFIC).Shield()
        mask = [True, True, False, True, False, False, False, False, False]
        self.assertEqual(shield.action_mask(emergency=True), mask)
        self.assertEqual(shield.allowed(emergency=True)[1], {"highway": "red", "farm": "amber"})
        self.assertEqual(
            shield.step(emergency=False, highway="green", farm="red")._asdict(),
            {"highway_safe": "green", "farm_safe": "red", "deviating": False, "recovering": False},
        )
        self.assertFalse(shield.allows(emergency=False, highway="red", farm="red"))
        shield.reset()
        self.assertTrue(shield.allows(emergency=False, highway="red", farm="red"))

    def test_copies_run_on_their_own(self) -> None:
        shield = module_of(TRAFFIC).Shield()
        shield.step(emergency=False, highway="green", farm="red")
        for twin in copy.copy(shield), copy.deepcopy(shield), pickle.loads(pickle.dumps(shield)):
            self.assertFalse(twin.allows(emergency=False, highway="red", farm="red"))
            out = twin.step(emergency=False, highway="amber", farm="red")
            self.assertEqual(pickle.loads(pickle.dumps(out)), out)
            self.assertTrue(twin.allows(emergency=False, highway="red", farm="red"))
            self.assertFalse(shield.allows(emergency=False, highway="red", farm="red"))

    def test_values_are_as_written(self) -> None:
        shield = module_of(TYPES, "--kind", "permissive").Shield()
        self.assertEqual(shield.step(wind=4, loc=3, steer=7), (2, -11, True, True))
        self.assertEqual(shield.step(wind=-5, loc="3", steer=-30), (3, -30, False, False))

    def test_a_bad_value_names_its_signal_and_takes_no_step(self) -> None:
        shield = module_of(TYPES).Shield()
        before = shield.state
        bad: list[tuple[str, object]] = [
            ("wind", 6), ("wind", "1"), ("steer", 0.5), ("steer", None), ("loc", 0), ("loc", [2]),
        ]
        for name, value in bad:
            with self.assertRaisesRegex(ValueError, f"^{name} must be"):
                shield.step(**{"wind": 0, "loc": 2, "steer": 0, name: value})
        with self.assertRaisesRegex(TypeError, "steer"):
            shield.step(wind=0, loc=2)
        with self.assertRaisesRegex(ValueError, "^wind must be"):
            shield.action_mask(wind=99)
        for code in -1, 4:
            with self.assertRaisesRegex(ValueError, "^loc has no code"):
                shield.step_codes([0, code, 0])
        self.assertEqual(shield.state, before)

    def test_signals_may_be_named_like_anything_in_python(self) -> None:
        names = ["self", "lambda", "__x", "l", "bool", 'a"""\\b', "größe", "class", "deviating"]
        listed = "".join(f"{i} {name}\n" for i, name in enumerate(names, 1))
        module = module_of("dfa 2 7 2 1 1 2\n1\n2\n1 1 -8\n1 2 8\n" + listed)
        out = module.Shield().step(**dict.fromkeys(names, True))
        self.assertEqual((out.class_safe, out.deviating_safe, out.deviating), (False, True, True))
        renamed = ["self_1", "lambda_1", "s__x", "l", "bool", "a____b", "gr__e"]
        self.assertEqual(
            module.Shield().allowed(**dict.fromkeys(renamed, False)),
            [{"class": False, "deviating": False}, {"class": False, "deviating": True}],
        )
        subprocess.check_call(["flake8", "--isolated", "--max-line-length=100", module.__file__])

    def test_port_options(self) -> None:
        shield = module_of(TRAFFIC, "--suffix", "_ok", "--no-status").Shield()
        out = shield.step(emergency=False, highway="red", farm="green")
        self.assertEqual(out._asdict(), {"highway_ok": "red", "farm_ok": "green"})

    def test_too_many_actions_are_refused(self) -> None:
        shield = module_of("output a, b : 0..4095\n").Shield()
        with self.assertRaisesRegex(ValueError, "16777216 joint values"):
            shield.action_mask()

    def test_it_needs_only_the_standard_library(self) -> None:
        name = module_of(TRAFFIC).__name__
        subprocess.run([sys.executable, "-S", "-c", f"import {name}; {name}.Shield()"], check=True)


if __name__ == "__main__":
    unittest.main()
