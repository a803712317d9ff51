"""What the page says about a step is what `simulate` says, in Chromium."""

import random
import unittest
from pathlib import Path

from browser import reasons_that_differ
from common import ROOT, new_file
from page_case import LINE, LOITER, PageCase

HOME = [str(ROOT / "specs/uav" / name) for name in ("map15.txt", "roz.txt", "home.txt")]
ARBITER = str(ROOT / "specs/arbiter.txt")
ENGINES = [["--no-split"], ["--split"],
           ["--kind", "permissive", "--engine", "explicit"],
           ["--kind", "permissive", "--engine", "symbolic"]]
# Three parts, of which two are alike, with every kind of reason.
MIXED = """
input a, alarm
output p, q, r, x, y, u, v
output level : 0..5 safe 0
assume calm: never alarm
rule one: always p -> next q
rule two: always p -> next r
rule apart: never q && r
rule least: always a -> level >= 2
rule tied: always level == 5 -> !q
rule quiet: always alarm -> next p
rule first: always x != y && (!a -> (x <-> next y))
rule second: always u != v && (!a -> (u <-> next v))
prefer idle: level == 0
"""
PATROL = LINE.replace("zone", "waypoints 5\n 3 -> 5\n zone") + """
kind permissive
input open, alarm
output loc : line from 1
output bell
assume opens: always eventually open
rule gate: always rose(loc == 4) -> open
goal far: always eventually loc == 4 patience 2
goal ring: always alarm -> eventually bell patience 1
"""


def random_trace(columns: dict[str, int], steps: int) -> str:
    """`columns` has each signal's number of codes. `alarm` rises two thirds of the way."""
    draw = random.Random(1)
    rows = [[*(draw.randrange(codes) for codes in columns.values()), int(3 * step > 2 * steps)]
            for step in range(steps)]
    lines = [",".join([*columns, "alarm"])] + [",".join(map(str, row)) for row in rows]
    return new_file("csv", "\n".join(lines) + "\n")


class ReasonsTest(PageCase):
    def recorded_reasons(self) -> str:
        script = "return page.session.recorded.map((step) => step.reason).join('\\n')"
        return str(self.browser.execute_script(script))

    def test_a_played_step_names_the_rule_that_it_would_make_impossible(self) -> None:
        self.open(*HOME)
        self.field("battery_low").click()
        for waypoint in (2, 5, 7, 8, 7, 8, 7, 8):
            self.click_waypoint(waypoint - 1)
        played = self.texts("#deviations span")
        trace = new_file("csv", self.saved_csv())
        self.find("#next-deviation").click()
        self.assertEqual(self.find("#reason").text, "would make go_home impossible to keep")
        self.assertEqual(self.texts(".at-stake dt"), ["go_home"])
        self.open("simulate", *HOME, "--trace", trace)
        self.assertEqual(played, self.texts("#deviations span"))

    def test_played_reasons_are_those_of_simulate_with_each_engine(self) -> None:
        spec = new_file("txt", MIXED)
        trace = random_trace({**dict.fromkeys("apqrxyuv", 2), "level": 8}, 300)
        for options in ENGINES:
            with self.subTest(options):
                self.open("simulate", spec, "--trace", trace, *options)
                self.assertEqual(reasons_that_differ(self.browser), [])
                wanted = ["would break level_valid", "keep together", "preference", "safe value"]
                for words in wanted + ([] if "permissive" in options else ["catching up"]):
                    self.assertIn(words, self.recorded_reasons())

    def test_goals_show_their_waiting_and_are_served_when_overdue(self) -> None:
        self.open(new_file("txt", PATROL))
        self.click_waypoint(0)
        self.assertEqual(self.texts("#goals td"), ["far", "1", "2", "waiting",
                                                   "ring", "0", "1", "met"])
        for _ in range(2):
            self.find("#step").click()
        self.assertEqual(self.texts("#goals .changed td"), ["far", "3", "2", "overdue"])
        self.assertEqual(self.texts("#deviations span"), [])
        self.find("#step").click()
        self.assertEqual(self.texts("#goals .changed td"), ["far", "4", "2", "being served"])
        self.assertEqual(self.find("#reason").text, "the goal far is overdue")
        self.assertEqual(self.texts(".at-stake dt"), ["far"])

    def test_played_reasons_with_goals_are_those_of_simulate(self) -> None:
        trace = random_trace({"open": 2, "loc": 1, "bell": 2}, 300)
        header, *rows = Path(trace).read_text().splitlines()
        draw = random.Random(2)
        rows = [f"{row[0]},{draw.randint(1, 5)}{row[3:]}" for row in rows]
        trace = new_file("csv", "\n".join([header, *rows]) + "\n")
        for engine in ("explicit", "symbolic"):
            with self.subTest(engine):
                self.open("simulate", new_file("txt", PATROL), "--trace", trace, "--engine", engine)
                self.assertEqual(reasons_that_differ(self.browser), [])
                for words in ("would make far impossible to meet", "the goal ring is overdue"):
                    self.assertIn(words, self.recorded_reasons())

    def test_past_the_limit_on_joint_games_it_blames_no_rule(self) -> None:
        outputs = [f"o{n}" for n in range(8)]
        rules = "".join(f"rule r{name}: always go -> next {name}\n" for name in outputs)
        self.open(new_file("txt", f"kind permissive\noutput go, {', '.join(outputs)}\n{rules}"
                                  f"rule not_all: never {' && '.join(outputs)}\n"))
        self.field("go").click()
        self.find("#step").click()
        self.assertEqual(self.find("#reason").text,
                         "would make the rules impossible to keep; simulate can tell which")
        self.assertEqual(self.texts(".at-stake"), [])

    def test_a_broken_assumption_is_named_and_its_rules_lapse(self) -> None:
        rows = "1,0,0,0\n0,0,0,0\n" + "0,1,0,0\n" * 4 + "0,1,1,0\n"
        trace = new_file("csv", "req0,req1,gnt0,gnt1\n" + rows)
        self.open("simulate", ARBITER, "--trace", trace, "--kind", "permissive")
        self.assertEqual(reasons_that_differ(self.browser), [])
        self.assertEqual(self.texts("#deviations span"),
                         ["breaks the assumption hold0", "would break asked"])
        self.assertEqual(self.find("#marks .breach").get_attribute("d"), "M2,0v1")
        self.assertEqual(self.texts(".lapsed dt"), ["serve0", "serve1"])
        self.find("#back").click()
        self.assertEqual(self.find("#verdict h2").text, "Step 6: unchanged, with rules lapsed")
        self.assertEqual(self.find("#lapse").text, "Step 2 broke the assumption hold0. No longer "
                         "kept: serve0 and serve1. What is sent now breaks serve1.")
        self.find("#deviations button").click()
        self.assertEqual(self.texts(".at-stake dt"), ["hold0"])
        self.find("#back").click()
        self.assertEqual(self.texts(".lapsed") + self.texts("#verdict h2"), ["Step 1: passed"])

    def test_without_status_flags_it_still_sees_a_broken_assumption(self) -> None:
        self.open(ARBITER, "--no-status")
        for _ in range(2):
            self.field("req0").click()
            self.find("#step").click()
        self.assertIn("This step breaks the assumption hold0", self.find("#lapse").text)

    def test_a_ring_tells_whether_a_recovery_would_overrule_it(self) -> None:
        self.open(*HOME)
        self.click_waypoint(2)
        self.click_waypoint(1)
        self.field("battery_low").click()
        self.assertIn("4", self.texts(".chart .overruled text"))
        self.assertIn("1", self.texts(".chart .allowed text"))
        self.assertIn("overruled", self.find(".legend").text)
        self.click_waypoint(3)
        self.assertEqual(self.texts("#reason, #outputs td"), ["catching up", "loc", "4", "1"])

    def test_terms_are_explained_where_they_stand(self) -> None:
        self.open(new_file("txt", LOITER))
        self.click_waypoint(3)
        self.assertRegex(self.find("#figures").text, r"(?s)admissible after a wrong.*l = \d+ if ")
        self.assertIn("misstep an output that no design", self.find("#verdict").text)

    def test_a_reset_in_a_dump_resets_the_page_too(self) -> None:
        spec = new_file("txt", "kind permissive\noutput x\nrule once: always x -> next !x\n")
        dump = new_file("vcd", (
            "$var wire 1 c clk $end $var wire 1 r rst $end $var wire 1 x x $end "
            "$enddefinitions $end\n#0 0c 0r 1x #1 1c #2 0c 1r #3 1c #4 0c 0r #5 1c #6 0c #7 1c\n"
        ))
        self.open("simulate", spec, "--trace", dump)
        self.assertEqual(self.find("#counts").text, "1 deviation in 3 steps")
        self.assertEqual(reasons_that_differ(self.browser), [])


if __name__ == "__main__":
    unittest.main()
