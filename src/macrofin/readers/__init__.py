"""Vendor files to tidy frames: the only code that knows a file layout."""
