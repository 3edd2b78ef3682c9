FROM python:3.11-slim AS build
COPY . /source
RUN python -m venv /opt/wartables && /opt/wartables/bin/pip install --no-cache-dir "/source[redis,server]"

FROM python:3.11-slim
COPY --from=build /opt/wartables /opt/wartables
RUN useradd --uid 10001 --no-log-init wartables && install -d -o wartables /data /store
ENV PATH=/opt/wartables/bin:$PATH \
    WARTABLES_DATA=/data \
    WARTABLES_STORE=/store \
    WEB_CONCURRENCY=2
USER 10001
VOLUME ["/data", "/store"]
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=15s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8050/healthz')"]
CMD ["gunicorn", "--bind", "0.0.0.0:8050", "--threads", "32", "--limit-request-line", "8190", "--no-control-socket", "app:create_server()"]
