"""A visitor's own material: the files that they loaded, and the studies that they build. See docs/your-data.md."""
