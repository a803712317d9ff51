"""The page on real numbers and fixed point, in Chromium."""

import csv
import math
import random
import unittest
from pathlib import Path

from browser import reasons_that_differ
from common import new_file, shieldsynth
from page_case import PageCase

RULES = """
input  gap, speed : real from 1.5
input  load : 0..4 step 0.5
output accel : real
output angle : -0.5..0.5 step 0.01 from 0
var half : 0..2 step 0.25 = load / 2
rule comfort: always accel >= -6 && accel < 2
rule close: always gap < 2 * speed + 5 -> within[1] accel <= -0.1
rule grip: always abs(angle) <= 0.5 - 0.1 * half
"""
EDGES = {"gap": [5, 5.2, 8, 40], "speed": [0, 0.1, 1.5], "load": [0, 0.25, 3.75, 4, 7.75],
         "accel": [-6, -0.1, 0, 2], "angle": [-0.645, -0.3, 0.005, 0.495, 0.635]}
ANSWERS = """
const { steps, signals, data } = page.session;
return steps.map((step) => Object.fromEntries([
  ...signals.flatMap((s, i) => (s.output ? [[s.name + "_safe", textOf(s, step.sent[i])]] : [])),
  ...data.circuit.flags.map(({ name }, i) => [name, String(step.flags[i])])]));
"""


def drawn(dice: random.Random, edges: list[float]) -> str:
    if dice.random() < 0.1:
        return dice.choice(["nan", "inf", "-inf", "-0.0", "5e-324", "1e308"])
    at = dice.choice(edges)
    return repr(dice.choice([at, math.nextafter(at, -99), math.nextafter(at, 99)]))


class PageRealsTest(PageCase):
    def step_with(self, **texts: str) -> None:
        for name, text in texts.items():
            self.field(name).clear()
            self.field(name).send_keys(text)
        self.find("#play button").click()

    def test_the_reader_gives_and_sees_numbers(self) -> None:
        self.open(new_file("txt", RULES), "--kind", "permissive")
        self.assertEqual(self.field("gap").get_attribute("value"), "1.5")
        self.step_with(gap="40", load="3,9", accel="25", angle="0.456")
        self.assertEqual(self.texts("#outputs td"),
                         ["accel", "25", "1.9999999999999998", "angle", "0.456", "0.3"])
        self.assertEqual(self.find("#reason").text, "would break comfort and grip")
        self.assertEqual(self.texts("#memory td")[:2], ["half", "2"])
        self.step_with(gap="nan", speed="-inf", accel="1.25", angle="0.104")
        self.assertIn("Step 2: passed", self.find("#verdict").text)
        self.assertIn("an input is NaN", self.find("#verdict").text)
        self.assertIn("0.1", self.texts("#waves .safe title"))
        self.step_with(accel="fast")
        self.assertEqual(self.find("#position").text, "Step 2 of 2")
        self.assertEqual(self.saved_csv(), "gap,speed,load,accel,angle\n40,1.5,3.9,25,0.456\n"
                                           "nan,-inf,3.9,1.25,0.104\n")

    def test_it_answers_as_simulate_does_bit_for_bit(self) -> None:
        dice = random.Random(3)
        rows = [list(EDGES)] + [[drawn(dice, e) for e in EDGES.values()] for _ in range(400)]
        trace = new_file("csv", "".join(",".join(row) + "\n" for row in rows))
        for kind in "permissive", "admissible":
            run = ["simulate", new_file("txt", RULES), "--kind", kind, "--trace", trace]
            shieldsynth(*run, "-o", "run.csv")
            self.open(*run)
            lines = list(csv.DictReader(Path("run.csv").read_text().splitlines()))
            answers = self.browser.execute_script(ANSWERS)
            self.assertEqual(len(answers), len(lines))
            for answer, line in zip(answers, lines):
                self.assertEqual({name: float(text).hex() for name, text in answer.items()},
                                 {name: float(line[name]).hex() for name in answer}, line)
            self.assertEqual(reasons_that_differ(self.browser), [])


if __name__ == "__main__":
    unittest.main()
