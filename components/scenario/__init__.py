"""One scenario is one immutable, validated value, and its query string is its only outside form."""

from components.scenario.keys import MOST_PINS, SETTING_KEYS, Scenario
from components.scenario.query import Pin, format_query, parse_query, plain

__all__ = ["MOST_PINS", "SETTING_KEYS", "Pin", "Scenario", "format_query", "parse_query", "plain"]
