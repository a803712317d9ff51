"""A fleet on one map, in Chromium."""

import random
import unittest

from browser import reasons_that_differ
from common import new_file
from page_case import PageCase

LEGS = "".join(f"{n} -- {n + 1}\n" * (n % 6 < 5) + f"{n} -- {n + 6}\n" * (n < 30)
               for n in range(36))
FLEET = f"""kind permissive
map yard {{
waypoints 0..35
{LEGS}}}
input go
output v[8] : yard from {{0, 1, 2, 3, 4, 5, 6, 7}}
separate v
for i in 0..7 {{
  rule gate: always rose(v[i] == 8) -> go
}}
"""


class FleetTest(PageCase):
    def test_each_vehicle_is_shown_and_commanded_in_turn(self) -> None:
        self.open(new_file("txt", FLEET))
        self.assertEqual(self.texts(".chart .note"), [f"v_{i}" for i in range(8)])
        # v_0 may follow either neighbour, since those can make room.
        self.assertEqual(self.texts(".chart .allowed text"), ["0", "1", "6"])
        for waypoint in (1, 0, 2, 3, 4, 11, 12, 13):
            self.click_waypoint(waypoint)
        self.assertEqual(self.find("#reason").text,
                         "would break v_separate; v_0 and v_1 had to give way")
        self.assertEqual(self.texts(".here text"), ["0", "1", "2", "3", "4", "11", "12", "13"])
        self.assertEqual(self.texts(".at-stake dt"), ["v_separate"])

    def test_played_reasons_are_those_of_simulate(self) -> None:
        draw = random.Random(1)
        rows = [[draw.randrange(2), *(draw.randrange(16) for _ in range(8))] for _ in range(60)]
        lines = ["go," + ",".join(f"v_{i}" for i in range(8))]
        trace = new_file("csv", "\n".join(lines + [",".join(map(str, row)) for row in rows]))
        for engine in ("explicit", "symbolic"):
            with self.subTest(engine):
                self.open("simulate", new_file("txt", FLEET), "--trace", trace, "--engine", engine)
                self.assertEqual(reasons_that_differ(self.browser), [])
                self.assertIn("had to give way", " ".join(self.texts("#deviations span")))


if __name__ == "__main__":
    unittest.main()
