"""Downloads, Plotly's script and the health check."""

import gzip
import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib.metadata import version
from importlib.resources import files

from flask import Flask, Response, jsonify, request
from werkzeug.exceptions import HTTPException, NotFound, ServiceUnavailable

from components.charts.base import Chart
from components.exports.comparison import save_comparison
from components.exports.tables import TABLES, named_table
from components.exports.workbook import workbook
from components.library import Library
from components.pages import PANELS
from components.view import View
from components.web.answer import FAILED, open_view
from model.types import InputError

PLOTLY_SCRIPT = f"plotly-{version('plotly')}.js"
_EXCEL = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_downloads = threading.BoundedSemaphore(2)


def add_routes(server: Flask, library: Library) -> None:
    def query() -> str:
        return request.query_string.decode(errors="replace")

    @server.get("/healthz")
    def health() -> Response:
        return jsonify(status="ok", cache=library.storage.results.status())

    @server.get("/table/<name>.csv")
    def table(name: str) -> Response:
        text = named_table(name, View.exact(library, query())).csv()
        return _download(text, "text/csv", f"{name if name in TABLES else 'table'}.csv")

    @server.get("/chart/<name>.csv")
    def chart_numbers(name: str) -> Response:
        if name not in PANELS:
            raise NotFound("There is no chart of that name.")
        page, panel = PANELS[name]
        view = open_view(library, page, query())
        if view.problems:
            raise InputError(view.problems[0])
        with _in_turn():
            chart = panel(view)
        if not isinstance(chart, Chart):
            raise InputError(f"{name} has no chart for this scenario.")
        # The mark tells Excel that the headings are UTF-8.
        return _download("\ufeff" + chart.table.csv(), "text/csv", f"{name}.csv")

    @server.get("/workbook.xlsx")
    def excel() -> Response:
        view = View.exact(library, query())
        with _in_turn():
            return _download(workbook(view, request.host_url.rstrip("/")), _EXCEL, "war-tables.xlsx")

    @server.get("/comparison.json")
    def comparison() -> Response:
        return _download(save_comparison(View.exact(library, query()).scenario), "application/json", "comparison.json")

    @server.get(f"/{PLOTLY_SCRIPT}")
    def plotly_script() -> Response:
        packed = "gzip" in request.accept_encodings
        response = Response(_plotly(packed), mimetype="text/javascript")
        response.headers.update({"Cache-Control": "public, max-age=31536000, immutable", "Vary": "Accept-Encoding"})
        if packed:
            response.content_encoding = "gzip"
        return response

    @server.errorhandler(Exception)
    def one_sentence(error: Exception) -> Response:
        if isinstance(error, InputError):
            return Response(f"{error}\n", 400, mimetype="text/plain")
        if isinstance(error, HTTPException):
            return Response(f"{error.description}\n", error.code, mimetype="text/plain")
        logging.getLogger("wartables").exception("%s failed", request.path)
        return Response(f"{FAILED}\n", 500, mimetype="text/plain")


def _download(content: str | bytes, kind: str, name: str) -> Response:
    """File names are the program's own, never a user's text."""
    return Response(content, mimetype=kind, headers={"Content-Disposition": f'attachment; filename="{name}"'})


@contextmanager
def _in_turn() -> Iterator[None]:
    """A download may need many fits, so only two run at once."""
    if not _downloads.acquire(timeout=2):
        raise ServiceUnavailable("The server is busy with other downloads: try again in a moment.")
    try:
        yield
    finally:
        _downloads.release()


@cache
def _plotly(packed: bool) -> bytes:
    script = (files("plotly") / "package_data" / "plotly.min.js").read_bytes()
    return gzip.compress(script, compresslevel=5) if packed else script
