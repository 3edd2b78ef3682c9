"""Charts. Each is a pure function from a view to a `Chart`, whose figure is a plain Plotly dictionary."""
