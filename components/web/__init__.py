"""The server: the page shell, the callbacks and the routes."""
