import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of files that may not enter the project: HMD downloads and other people's results."""
    folder = Path(os.environ.get("WARTABLES_REFERENCE", Path(__file__).resolve().parents[2] / "shared"))
    if not (folder / "hmd").is_dir():
        pytest.skip("the reference files are absent: set WARTABLES_REFERENCE to their folder")
    return folder


def pytest_sessionfinish(session):
    """In CI a skipped test is a failure."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("CI") and reporter and reporter.stats.get("skipped"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
