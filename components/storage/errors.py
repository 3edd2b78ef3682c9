"""What storage can tell a user."""

from model.types import InputError


class StorageError(InputError):
    """Storage is misconfigured, full, damaged or out of reach, or it refuses the request."""


class Gone(InputError):
    """An upload has expired, has been deleted or never existed: a visitor cannot tell which."""
