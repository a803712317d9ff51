"""The page as its readers use it, in Chromium."""

import importlib
import itertools
import json
import math
import time
import unittest
from pathlib import Path
from typing import Any

from browser import check_console, open_page, start_browser, webdriver
from common import ROOT, new_file, shieldsynth

Keys: Any = importlib.import_module("selenium.webdriver.common.keys").Keys

ISLAND = [str(ROOT / "examples/uav" / name) for name in ("island.txt", "mission.txt")]
LINE = "map line {\n waypoints 1..4\n 1 -- 2\n 2 -- 3\n 3 -- 4\n zone roz = 3, 4\n}\n"
LOITER = LINE + "output loc : line from 1\nrule leave: never throughout[1] loc in roz\n"
CENTRES = """return [...document.querySelectorAll(".chart .waypoint circle:not(.focus)")]
    .map((c) => c.getBoundingClientRect()).map((b) => [b.x + b.width / 2, b.y + b.height / 2]);"""


def grid(side: int) -> str:
    count = side * side
    legs = [f"{n} -- {n + 1}\n" for n in range(1, count) if n % side]
    legs += [f"{n} -- {n + side}\n" for n in range(1, count - side + 1)]
    return f"map grid {{\nwaypoints 1..{count}\n{''.join(legs)}}}\noutput loc : grid from 1\n"


class PageTest(unittest.TestCase):
    browser: Any

    @classmethod
    def setUpClass(cls) -> None:
        cls.browser = start_browser()
        cls.addClassCleanup(cls.browser.quit)

    def tearDown(self) -> None:
        check_console(self.browser)

    def open(self, *arguments: str) -> str:
        path = new_file("html")
        shieldsynth(*arguments, "-o", path)
        open_page(self.browser, path)
        return path

    def find(self, selector: str) -> Any:
        return self.browser.find_element("css selector", selector)

    def texts(self, selector: str) -> Any:
        script = "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)"
        return self.browser.execute_script(script, selector)

    def click_waypoint(self, code: int) -> None:
        circle = self.find(f".waypoint[data-code='{code}'] circle:not(.focus)")
        webdriver.ActionChains(self.browser, duration=0).click(circle).perform()

    def press(self, *keys: str) -> None:
        webdriver.ActionChains(self.browser).send_keys(*keys).perform()

    def test_a_click_commands_a_waypoint(self) -> None:
        self.open(new_file("txt", LOITER), "--kind", "permissive")
        self.assertIn("never break", self.find("#guarantee").text)
        self.assertIn("never throughout[1] loc in roz", self.find("#rules").text)
        self.assertIn("roz", self.find(".legend").text)
        self.assertEqual(self.texts(".chart .allowed text"), ["1", "2"])
        self.click_waypoint(1)
        self.click_waypoint(2)
        self.assertIn("Step 2: passed", self.find("#verdict").text)
        self.assertEqual(self.texts(".chart .allowed text"), ["2"])
        self.click_waypoint(3)
        self.assertIn("Step 3: corrected", self.find("#verdict").text)
        self.assertEqual(self.texts(".here text") + self.texts(".refused text"), ["2", "4"])
        self.assertEqual(self.find("#reason").text, "would break leave")
        self.assertEqual(self.texts(".at-stake dt"), ["leave"])
        self.find("#undo").click()
        self.assertEqual(self.texts(".here text") + self.texts("#position"), ["3", "Step 2 of 2"])

        saved = Path("trace.csv")
        self.browser.execute_cdp_cmd(
            "Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(Path.cwd())}
        )
        self.find("#save").click()
        for _ in range(600):
            if saved.exists() and saved.stat().st_size > 0:
                break
            time.sleep(0.1)
        self.assertEqual(saved.read_text(), "loc\n2\n3\n")

    def test_a_trace_can_be_scrubbed_and_branched(self) -> None:
        trace = new_file("csv", "loc,clock\n2,noon\n3,one\n4,two\n3,three\n")
        self.open("simulate", new_file("txt", LOITER), "--trace", trace)
        self.assertEqual(self.find("#position").text, "Step 4 of 4")
        self.find("#slider").send_keys(Keys.HOME)
        self.assertEqual(self.texts(".here text") + self.texts(".chart .flown"), ["1"])
        self.find("#slider").send_keys(Keys.RIGHT)
        self.assertIn("clock: noon", self.find("#verdict").text)
        self.find("#next-deviation").click()
        self.assertIn("Step 3: corrected", self.find("#verdict").text)
        self.assertIn("leave", self.find("#reason").text)
        self.assertTrue(self.texts(".chart .flown") and self.texts(".chart .commanded"))
        self.find("#back").click()
        self.click_waypoint(1)
        self.assertEqual(self.find("#counts").text, "0 deviations in 3 steps")
        self.find("#restore").click()
        self.find("#deviations button").click()
        self.assertEqual(self.find("#position").text, "Step 3 of 4")

    def test_signals_can_be_set_where_there_is_no_map(self) -> None:
        spec = "input hot\noutput fan : -3..3\noutput lamp : {off, on}\n"
        self.open(new_file("txt", spec + "rule cool: always hot -> fan < -1\n"))
        self.assertFalse(self.find("#maps").is_displayed())
        self.find("#controls select").send_keys("on")
        self.find("#controls [type=checkbox]").click()
        self.find("#controls [type=number]").send_keys(Keys.BACKSPACE, "2", Keys.ENTER)
        self.assertEqual(self.texts("#verdict td"), ["fan", "2", "-2", "lamp", "on", "on"])
        self.assertEqual(self.texts("#waves .safe .value title"), ["-2", "on"])
        self.assertEqual(len(self.texts("#waves .changed")), 1)

    def test_two_vehicles_take_a_click_each(self) -> None:
        spec = LINE + "output a : line from 1\noutput b : line from 3\nrule apart: never a == b\n"
        self.open(new_file("txt", spec), "--kind", "permissive")
        self.click_waypoint(1)
        self.assertEqual(self.find("#position").text, "Step 0 of 0")
        self.assertEqual(self.texts(".chart .allowed text"), ["3", "4"])
        self.click_waypoint(3)
        self.assertEqual(self.texts("#verdict td"), ["a", "2", "2", "b", "4", "4"])

    def test_a_large_map_is_laid_out_alike_each_time_and_works_by_keyboard(self) -> None:
        path = self.open(new_file("txt", grid(16)), "--kind", "permissive")
        centres = self.browser.execute_script(CENTRES)
        self.assertGreater(min(math.dist(*two) for two in itertools.combinations(centres, 2)), 16)
        open_page(self.browser, path)
        self.assertEqual(self.browser.execute_script(CENTRES), centres)

        self.press(Keys.TAB, Keys.ENTER, Keys.TAB * 3)  # Zooms in, and goes on to the map.
        self.press(Keys.RIGHT, Keys.ENTER, Keys.DOWN, Keys.SPACE)
        self.assertIn("Step 2: passed", self.find("#verdict").text)
        self.assertEqual(self.texts(".here text"), ["18"])
        zoomed = self.browser.execute_script(CENTRES)
        self.assertAlmostEqual(math.dist(*zoomed[:2]) / math.dist(*centres[:2]), 1.5, places=2)

    def test_true_coordinates_keep_their_proportions(self) -> None:
        self.open(*ISLAND)
        features = json.loads((ROOT / "examples/uav/island.geojson").read_text())["features"]
        places = [feature["geometry"]["coordinates"] for feature in features[:2]]
        centres = self.browser.execute_script(CENTRES)
        east = (places[1][0] - places[0][0]) * math.cos(math.radians(places[0][1]))
        slope = (centres[0][1] - centres[1][1]) / (centres[1][0] - centres[0][0])
        self.assertAlmostEqual(slope, (places[1][1] - places[0][1]) / east, places=2)
        self.assertEqual(len(self.texts(".chart .zone")), 2)

    def test_names_stay_text(self) -> None:
        names = ["</script>", "<b>@data@", "<!--<script>", "é'&amp;"]
        legs = new_file("csv", "from,to\n" + "".join(f"{names[0]},{n}\n" for n in names[1:]))
        site = new_file("txt", f'map site from "{legs}"\noutput loc : site\n')
        rule = Path("<b>&amp;.dfa")
        rule.write_text("dfa 2 0 1 1 1 2\n1\n2\n1 1 -1\n1 2 1\n1 </script><b>\n")
        trace = new_file("csv", f"loc,</script><b>,<b>note\n{names[1]},1,</script><b>\n")
        self.open("simulate", site, str(rule), "--trace", trace)
        self.assertEqual(self.texts(".waypoint title"), names)
        self.assertEqual(self.texts("#controls code"), ["loc", "</script><b>"])
        self.assertIn("<b>&amp;", self.texts("#rules dt"))
        self.assertIn("<b>&amp;", self.find("#reason").text)
        self.assertIn("<b>note: </script><b>", self.find("#verdict").text)
        self.assertEqual(self.texts("b"), ["1"])  # The number of the one deviation.
        self.assertEqual(len(self.texts("script")), 2)


if __name__ == "__main__":
    unittest.main()
