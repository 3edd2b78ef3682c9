"""The series that ship with War Tables, so that it works offline. See docs/builtin-series.md."""

from data.builtin.baseline import baseline_countries, baseline_series, baseline_years
from data.builtin.errors import RebuiltError, rebuilt_error
from data.builtin.series import rebuilt_series

__all__ = ["RebuiltError", "baseline_countries", "baseline_series", "baseline_years", "rebuilt_error", "rebuilt_series"]
