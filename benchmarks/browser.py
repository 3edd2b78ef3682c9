"""From the command to the first chart, and from a key to the repainted chart, in Chromium."""

import shutil
import time

from playwright.sync_api import Page, sync_playwright

from benchmarks.common import report, spread
from tests.browser.visitor import Visitor
from tests.servers import serve

# Resolves, one frame after the chart is redrawn, with the time since the last key went down.
_WATCH = """(name) => {
    window.repainted = new Promise((resolve) => {
        let pressed;
        addEventListener("keydown", (event) => { pressed = event.timeStamp; }, { capture: true, once: true });
        document.querySelector(`[data-panel=${name}] .plot`).once("plotly_react", () =>
            requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - pressed))));
    });
}"""
_SENT = "performance.getEntries().filter((entry) => entry.transferSize)"


def _press(page: Page, chart: str, key: str) -> float:
    page.evaluate(_WATCH, chart)
    page.keyboard.press(key)
    return float(page.evaluate("window.repainted"))


def _slide(visitor: Visitor, control: str, keys: list[str]) -> list[float]:
    times = []
    visitor.control(control).get_by_role("slider").focus()
    for key in keys:
        times.append(_press(visitor.page, "mortality", key))
        visitor.settle()
    return times


def main() -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        visitor = Visitor(browser.new_context(viewport={"width": 1366, "height": 768}))
        page, start = visitor.page, time.perf_counter()
        with serve() as address:
            listening = time.perf_counter() - start
            page.goto(address, wait_until="commit")
            page.wait_for_selector("[data-panel=mortality] .trace")
            report("Command to first chart", f"{time.perf_counter() - start:.1f} s, {listening:.1f} to listen", "3 s")
            visitor.settle()
            sent = page.evaluate(f"{_SENT}.reduce((sum, entry) => sum + entry.transferSize, 0)")
            report("First visit's transfer", f"{sent / 1e6:.2f} MB", "2 MB")

            page.evaluate("performance.clearResourceTimings()")
            times = [ms for name in ("peak", "spread", "toll") for ms in _slide(visitor, name, ["ArrowRight"] * 12)]
            report("Slider to repainted chart", spread(times), "median 150, 95th 300")
            sizes = page.evaluate(f"{_SENT}.filter((e) => e.name.includes('update')).map((e) => e.decodedBodySize)")
            report("Largest reply to a slider", f"{max(sizes) / 1000:.0f} kB before compression", "50 kB")
            report(
                "Year to repainted chart",
                spread(_slide(visitor, "year", ["ArrowLeft"] * 6 + ["ArrowRight"] * 12)),
                "50",
            )

            times = []
            visitor.panel("decomposition").scroll_into_view_if_needed()
            for _ in range(6):
                visitor.control("measure").locator(".dash-dropdown").click()
                page.wait_for_timeout(200)
                page.keyboard.press("ArrowDown")
                times.append(_press(page, "decomposition", "Enter"))
                visitor.settle()
            report("Measure to repainted chart", spread(times), "50")

            visitor.open(f"{address}/?study=england-wales-ww2")
            report("Slider, on the slowest study", spread(_slide(visitor, "peak", ["ArrowRight"] * 20)), "the same")
