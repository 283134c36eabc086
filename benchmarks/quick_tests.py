"""`make test` from cold, against the first release's."""

import os
import runpy

from benchmarks.release import RELEASE, copies, side_by_side
from benchmarks.timing import ROOT, show_ratio


def main() -> None:
    mirror = runpy.run_path(str(ROOT / "tests" / "public_files.py"))["MIRROR"]
    os.environ["MACROFIN_MIRROR"] = str(mirror)  # the copies would look beside themselves
    os.environ["GIT_DIR"] = str(ROOT / ".git")  # for the tests that read the history
    with copies() as folders:
        (ours, _), (theirs, _) = side_by_side(folders, [["-m", "pytest", "-q", "-m", "not slow"]] * 2)
    show_ratio(f"make test, against {RELEASE}", ours, theirs, 1)


if __name__ == "__main__":
    main()
