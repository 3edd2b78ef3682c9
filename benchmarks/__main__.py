"""python -m benchmarks [model] [browser] [classroom] [memory] [readers]"""

import importlib
import os
import platform
import sys

PARTS = ("model", "browser", "classroom", "memory", "readers")

if __name__ == "__main__":
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for name in sys.argv[1:] or PARTS:
        if name not in PARTS:
            sys.exit(f"The benchmarks are {', '.join(PARTS)}.")
        print(f"\n== {name}", flush=True)
        importlib.import_module(f"benchmarks.{name}").main()
