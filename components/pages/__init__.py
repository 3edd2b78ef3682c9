"""The pages, and every panel by name."""

from components.pages import brief, compare, lessons, wars
from components.pages.page import Page, Panel

NAVIGATION = (wars.PAGE, compare.PAGE, lessons.PAGE)
PAGES: dict[str, Page] = {page.path: page for page in (*NAVIGATION, brief.PAGE)}
PANELS: dict[str, tuple[Page, Panel]] = {
    name: (page, panel) for page in PAGES.values() for name, panel in page.panels.items()
}
