"""Where the tests find the real public files. As a program, it succeeds if a mirror was given."""

import os
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def given_mirror():
    """The folder MACROFIN_MIRROR, or one that several checkouts share."""
    if "MACROFIN_MIRROR" in os.environ:
        return Path(os.environ["MACROFIN_MIRROR"]).resolve()
    shared = ROOT.parent / "shared" / "data"
    return shared if shared.is_dir() else None


MIRROR = given_mirror() or ROOT / "data" / "test"

if __name__ == "__main__":
    sys.exit(given_mirror() is None)
