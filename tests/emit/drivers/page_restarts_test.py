"""The page of a shield that resumes, in Chromium."""

import random
import unittest

from browser import reasons_that_differ
from common import new_file
from page_case import PageCase

FLIGHT = """
map line {
  waypoints 0..5
  0 -- 1 -- 2 -- 3 -- 4 -- 5
}
input here : line
input low
output loc : line at here
rule fence: never loc in 4..5
rule home: always low -> within[3] loc == 0
"""


class RestartsTest(PageCase):
    def test_a_gust_is_shown_and_lapsed_rules_come_back(self) -> None:
        trace = new_file("csv", "here,low,loc\n2,0,3\n5,0,5\n4,0,5\n3,1,3\n1,1,1\n")
        self.open("simulate", new_file("txt", FLIGHT), "--trace", trace, "--kind", "permissive")
        self.assertEqual(self.find("#lapse").text, "This step breaks the assumption loc_at. "
                         "The shield restarts, and keeps all rules again.")
        self.assertEqual(self.find("#marks .breach").get_attribute("d"), "M2,0v1M5,0v1")
        self.find("#deviations button").click()
        self.assertEqual(self.texts(".chart .seen text") + self.texts(".chart .here text"),
                         ["5", "4"])
        self.assertEqual(len(self.texts(".chart .drift")), 1)
        self.assertIn("measured position", self.find(".legend").text)
        self.assertEqual(self.texts(".lapsed dt"), ["fence", "home"])
        self.assertEqual(self.find("#reason").text, "making for a restart")
        self.assertIn("The restart fails. No longer kept: fence and home.",
                      self.find("#lapse").text)
        self.find("#forward").click()
        self.assertEqual(self.texts(".lapsed"), [])
        self.assertEqual(self.find("#lapse").text,
                         "The shield restarts, and keeps all rules again.")

    def test_a_played_vehicle_arrives_unless_the_reader_moves_it(self) -> None:
        self.open(new_file("txt", FLIGHT), "--kind", "permissive")
        self.choose("here", "5")
        self.click_waypoint(5)
        self.assertIn("This step starts where the rules cannot be kept", self.find("#lapse").text)
        for waypoint in (3, 2):
            self.click_waypoint(waypoint)
        self.assertEqual(self.texts("#verdict h2") + self.texts("#lapse"), ["Step 3: passed"])
        self.assertEqual(self.texts(".chart .allowed text"), ["1", "2", "3"])
        self.choose("here", "0")
        self.assertEqual(self.texts(".chart .allowed text"), ["0", "1"])

    def test_played_reasons_are_those_of_simulate(self) -> None:
        draw = random.Random(1)
        rows = "".join(f"{draw.randrange(6)},{draw.randrange(2)},{draw.randrange(6)}\n"
                       for _ in range(200))
        trace = new_file("csv", "here,low,loc\n" + rows)
        for kind in ("permissive", "admissible"):
            with self.subTest(kind):
                self.open("simulate", new_file("txt", FLIGHT), "--trace", trace, "--kind", kind)
                self.assertEqual(reasons_that_differ(self.browser), [])


if __name__ == "__main__":
    unittest.main()
