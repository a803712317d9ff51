"""Headless Chromium, kept off the network."""

import importlib
import os
import shutil
from pathlib import Path
from typing import Any

webdriver: Any = importlib.import_module("selenium.webdriver")
_chrome: Any = importlib.import_module("selenium.webdriver.chrome.service")

_PLAY_AGAIN = """
const { session } = page;
const told = (step) => [step.reason, step.blamed, step.breaches].join(" | ");
let played;
return session.recorded.flatMap((step) => {
  played = session.played(step.reset ? undefined : played, step.given);
  return told(played) === told(step) ? [] : [[step.number, told(step), told(played)]];
});
"""


def start_browser() -> Any:
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in (
        "headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
        "disable-component-update", "disable-sync", "disable-dev-shm-usage",
        "window-size=1400,1000",
    ):
        options.add_argument("--" + flag)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "WARNING"})
    return webdriver.Chrome(service=_chrome.Service(shutil.which("chromedriver")), options=options)


def check_console(browser: Any) -> None:
    """Fails on a script's error, and on anything that the page tried to load."""
    complaints = browser.get_log("browser")
    assert not complaints, complaints


def open_page(browser: Any, path: str) -> None:
    browser.get(Path(path).resolve().as_uri())
    check_console(browser)


def reasons_that_differ(browser: Any) -> Any:
    """Plays the open page's recorded run. Each item is a step, `simulate`'s reason, and its own."""
    return browser.execute_script(_PLAY_AGAIN)
