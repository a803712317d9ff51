"""What the page's tests share: a browser, and a reader's ways with it."""

import importlib
import time
import unittest
from pathlib import Path
from typing import Any

from browser import check_console, open_page, start_browser, webdriver
from common import new_file, shieldsynth

Keys: Any = importlib.import_module("selenium.webdriver.common.keys").Keys
Select: Any = importlib.import_module("selenium.webdriver.support.select").Select

LINE = "map line {\n waypoints 1..4\n 1 -- 2\n 2 -- 3\n 3 -- 4\n zone roz = 3, 4\n}\n"
LOITER = LINE + "output loc : line from 1\nrule leave: never throughout[1] loc in roz\n"


class PageCase(unittest.TestCase):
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
        self.click(self.find(f".waypoint[data-code='{code}'] circle:not(.focus)"))

    def press(self, *keys: str) -> None:
        webdriver.ActionChains(self.browser).send_keys(*keys).perform()

    def click(self, element: Any) -> None:
        """At its centre, on whatever is there."""
        webdriver.ActionChains(self.browser, duration=0).click(element).perform()

    def field(self, name: str) -> Any:
        return self.browser.find_element("xpath", f"//label[code='{name}']/*[last()]")

    def choose(self, name: str, option: str) -> None:
        """Chromium's driver leaves out the `input` event that a reader's choice gives."""
        Select(self.field(name)).select_by_visible_text(option)
        script = "arguments[0].dispatchEvent(new Event('input', { bubbles: true }))"
        self.browser.execute_script(script, self.field(name))

    def saved_csv(self) -> str:
        saved = Path("trace.csv")
        self.browser.execute_cdp_cmd(
            "Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(Path.cwd())}
        )
        self.find("#save").click()
        for _ in range(600):
            if saved.exists() and saved.stat().st_size > 0:
                break
            time.sleep(0.1)
        text = saved.read_text()
        saved.unlink()
        return text

    def use_a_phone(self) -> None:
        screen = {"width": 390, "height": 760, "deviceScaleFactor": 1, "mobile": True}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
        self.addCleanup(self.browser.execute_cdp_cmd, "Emulation.clearDeviceMetricsOverride", {})
