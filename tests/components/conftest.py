import pytest

from app import create_server


@pytest.fixture(scope="session")
def client(library):
    return create_server(library).test_client()
