"""The page as its readers use it, in Chromium."""

import itertools
import json
import math
import re
import unittest
from pathlib import Path

from browser import open_page, webdriver
from common import ROOT, new_file
from page_case import LINE, LOITER, Keys, PageCase

ISLAND = [str(ROOT / "examples/uav" / name) for name in ("island.txt", "mission.txt")]
CENTRES = """return [...document.querySelectorAll(".chart .waypoint circle:not(.focus)")]
    .map((c) => c.getBoundingClientRect()).map((b) => [b.x + b.width / 2, b.y + b.height / 2]);"""
OVERPRINTED = """
const texts = [...document.querySelectorAll(".chart text:not([display=none])")];
const meet = (a, b) => {
  const [p, q] = [a, b].map((text) => text.getBoundingClientRect());
  return Math.abs(p.left + p.right - q.left - q.right) < a.getBBox().width + b.getBBox().width &&
    Math.abs(p.top + p.bottom - q.top - q.bottom) / 2 < 12;
};
return texts.flatMap((a, i) => texts.slice(0, i).filter((b) => meet(a, b))
  .map((b) => [a.textContent, b.textContent]));"""


def grid(side: int) -> str:
    count = side * side
    legs = [f"{n} -- {n + 1}\n" for n in range(1, count) if n % side]
    legs += [f"{n} -- {n + side}\n" for n in range(1, count - side + 1)]
    return f"map grid {{\nwaypoints 1..{count}\n{''.join(legs)}}}\noutput loc : grid from 1\n"


def mission(block: str = "") -> str:
    """Items 1 and 2 lie on home and 10 cm from it, 3 to 8 in a tight row, and 9 far from all."""
    places = [(0, 0), (0, 0), (0.1, 0), *((500, 30 * n) for n in range(6)), (250, 900)]
    items = "".join(f"{n} 0 3 16 0 0 0 0 {47 + north / 111195} {8 + east / 75835} 50 1\n"
                    for n, (north, east) in enumerate(places))
    path = new_file("waypoints", "QGC WPL 110\n" + items)
    return f'kind permissive\nmap site from "{path}" {{\n{block}\n}}\n'


class PageTest(PageCase):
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
        self.assertEqual(self.saved_csv(), "loc\n2\n3\n")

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

    def test_undo_takes_back_one_action_and_redo_repeats_it(self) -> None:
        trace = new_file("csv", "loc,clock\n" + "".join(f"1,-{n}.5\n" for n in range(7)))
        self.open("simulate", new_file("txt", LOITER), "--trace", trace)

        def position_after(button: str) -> str:
            self.find(button).click()
            return str(self.find("#position").text)

        self.assertEqual(position_after("#step"), "Step 8 of 8")
        self.find("#slider").send_keys(Keys.HOME, Keys.RIGHT * 3)
        self.assertEqual(position_after("#undo"), "Step 7 of 7")
        self.assertFalse(self.find("#undo").is_enabled())
        self.assertEqual(position_after("#redo"), "Step 3 of 8")
        self.click_waypoint(1)
        self.assertEqual(self.saved_csv(), "loc,clock\n1,-0.5\n1,-1.5\n1,-2.5\n2,\n")
        self.assertEqual(position_after("#clear"), "Step 0 of 0")
        self.assertEqual(position_after("#undo"), "Step 4 of 4")
        self.assertEqual(position_after("#undo"), "Step 3 of 8")

    def test_on_a_phone_a_name_commands_its_waypoint_and_the_verdict_is_in_sight(self) -> None:
        self.use_a_phone()
        self.open(*ISLAND)
        labels = self.browser.find_elements("css selector", ".chart .beside[display=inline]")
        self.assertIn("meadow", [label.text for label in labels])
        for label in labels:
            self.click(label)
            self.assertEqual(self.texts("#outputs td")[1], label.text)
        box = self.browser.execute_script("return byId('reason').getBoundingClientRect()")
        self.assertTrue(0 <= box["top"] and box["bottom"] <= 760, box)
        overflow = "return document.body.scrollWidth - document.documentElement.clientWidth"
        self.assertEqual(self.browser.execute_script(overflow), 0)

    def test_waypoints_in_one_place_can_each_be_commanded(self) -> None:
        self.open(new_file("txt", mission() + "output loc : site from home\n"))
        for code, name in enumerate(["home", "1", "2"]):
            self.click_waypoint(code)
            self.assertEqual(self.texts("#outputs td"), ["loc", name, name])

    def test_on_a_phone_a_crowded_map_fills_its_box_and_shows_what_has_room(self) -> None:
        self.use_a_phone()
        self.open(new_file("txt", mission("3 -- 5") + "output loc : site from 3\n"))
        self.assertLessEqual({"home", "9"}, set(self.texts(".chart .beside[display=inline]")))
        self.assertEqual(self.browser.execute_script(OVERPRINTED), [])
        box = self.find(".chart").rect
        for side, values in zip(("width", "height"), zip(*self.browser.execute_script(CENTRES))):
            self.assertGreater(max(values) - min(values), 0.6 * box[side])
        for _ in range(2):  # The row's circles now overlap.
            self.find("[aria-label='Zoom out']").click()
        self.assertEqual(self.texts(".chart .waypoint:last-child text"), ["3"])

    def test_tags_cover_no_name_and_no_other_tag(self) -> None:
        self.open(new_file("txt", mission() + "output rover[4] : site from {3, 4, 5, 6}\n"))
        self.assertEqual(self.texts(".chart .vehicle"), [f"rover_{n}" for n in range(4)])
        self.assertEqual(self.browser.execute_script(OVERPRINTED), [])

    def test_a_kept_zone_looks_like_what_it_means(self) -> None:
        block = "zone field = 2000 around home\nzone mast = 50 around 9\nkeep in field\n"
        self.open(new_file("txt", mission(block + "keep out mast") + "output loc : site\n"))
        for part in ".chart", ".legend":
            for keep, strongest in ("out", 0), ("in", 1):
                style = self.find(f"{part} .zone.{keep}").value_of_css_property
                channels = [int(number) for number in re.findall(r"\d+", style("stroke"))]
                self.assertEqual(max(channels), channels[strongest])
                self.assertEqual("#hatch" in style("fill"), keep == "out")

    def test_a_double_click_takes_one_step(self) -> None:
        self.open(new_file("txt", LOITER))
        waypoint = self.find(".waypoint[data-code='1']")
        webdriver.ActionChains(self.browser, duration=0).double_click(waypoint).perform()
        self.assertEqual(self.find("#position").text, "Step 1 of 1")

    def test_long_names_and_long_lists_are_not_cut_in_silence(self) -> None:
        names = [f"hydraulic_pressure_of_the_{side}_main_landing_gear_is_below_its_limit"
                 for side in ("left", "right")]
        spec = new_file("txt", f"output {', '.join(names)}\nrule off: never {names[0]}\n")
        trace = new_file("csv", ",".join(names) + "\n" + "1,0\n" * 300)
        self.use_a_phone()
        self.open("simulate", spec, "--trace", trace)
        self.assertEqual(self.texts("#waves .design .name"), names)
        self.assertLessEqual(self.find("#waves .design .name").rect["width"], 390)
        self.assertEqual(len(self.texts("#deviations li")), 200)
        self.assertIn("steps 101 to 300", self.find("#window").text)

    def test_wide_signals_are_exact(self) -> None:
        spec = ("kind permissive\ninput ready\noutput data : bits[100]\n"
                f"output count : {-2**62}..{2**62}\n"
                "rule hold: always !ready -> next stable(data)\n"
                f"rule cap: always count > {-2**60}\n")
        self.open(new_file("txt", spec))
        word, least = hex(2**99 + 1), str(1 - 2**60)
        for name, text in (("data", word), ("data", "5"), ("count", str(-2**61)), ("data", "0xg")):
            self.field(name).clear()
            self.field(name).send_keys(text, Keys.ENTER)
        self.assertEqual(self.find("#position").text, "Step 3 of 3")
        self.assertEqual(
            self.texts("#outputs td"), ["data", "0x5", word, "count", str(-2**61), least]
        )
        self.assertEqual(self.find("#reason").text, "would break hold and cap")
        self.assertEqual(self.texts("#parts code"), ["data", "count"])

    def test_latches_variables_and_counters_are_shown(self) -> None:
        self.open(new_file("txt", (
            "kind permissive\ninput hot\noutput fan, horn\nlatch fault\n"
            "var heat : -1..1 = hot ? 1 : -1\nrule cool: always hot -> within[5] fan\n"
            "rule quiet: always horn <-> fault\n"
        )))
        self.field("hot").click()
        self.field("horn").click()
        self.find("#step").click()
        self.field("hot").click()
        self.find("#step").click()
        self.assertEqual(self.texts("#memory td:not(:last-child)"),
                         ["fault", "true", "heat", "-1", "cool_left", "4"])
        self.assertEqual(self.texts("#waves .memory .value title"), ["1", "-1", "5", "4"])

    def test_a_map_shows_what_is_kept_out_and_the_lengths(self) -> None:
        self.open(new_file("txt", (
            "map m {\n waypoints 1..4\n 1 -- 2 length 250\n 2 -- 3\n 1 -- 4\n"
            " zone closed = 3\n keep out closed\n}\noutput loc : m from 1\n"
        )))
        self.assertEqual(self.texts(".chart .barred text"), ["3"])
        self.assertTrue(self.find(".chart .dropped").get_attribute("d"))
        self.assertEqual(self.find(".chart .leg:not(.dropped)").get_attribute("d").count("M"), 2)
        self.assertIn("closed (keep out)", self.find(".legend").text)
        self.assertEqual(self.texts(".length"), ["250 m"])


if __name__ == "__main__":
    unittest.main()
