"""The SV and MF2-GARCH kernels against the first release's, on this processor and with numba limited to AVX2."""

import json
import platform

from benchmarks.release import RELEASE, copies, side_by_side
from benchmarks.timing import ROOT, show_ratio

AVX2 = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": "+avx2,+fma,+bmi2"}


def main() -> None:
    modes = {"native": {}, "AVX2": AVX2} if platform.machine() == "x86_64" else {"native": {}}
    program = [str(ROOT / "benchmarks" / "kernel_times.py")]
    with copies() as folders:
        for mode, variables in modes.items():
            runs = side_by_side(folders, [program] * 2, variables)
            ours, theirs = (json.loads(printed) for _, printed in runs)
            for work in ours:
                target = 1.5 if mode == "AVX2" else None
                if work.endswith("effective draw"):
                    target = 3
                show_ratio(f"{mode}: {work}, against {RELEASE}", ours[work], theirs[work], target)


if __name__ == "__main__":
    main()
