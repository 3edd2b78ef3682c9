"""Results to pages: scenarios, charts, pages, routes and the cache."""
