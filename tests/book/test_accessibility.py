"""`violations`, for the tests that import it from here."""

from site_inspection import violations

__all__ = ["violations"]
