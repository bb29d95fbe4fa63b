#!/usr/bin/env python3
"""Times the commands that the README shows, as whole processes. docs/performance.md holds the figures.

    readme.py TOOL [OTHER-TOOL…]

Several builds of the tool take turns, so that the machine's drift reaches all alike.
"""

import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[1]
ROUNDS = 9


def seconds(tool: str, arguments: str, folder: str) -> float:
    began = time.perf_counter()
    command = [tool, *shlex.split(arguments), "--out", folder, "--overwrite"]
    subprocess.run(command, check=True, capture_output=True, cwd=ROOT)
    return time.perf_counter() - began


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)

    tools = [str(Path(tool).resolve()) for tool in sys.argv[1:]]
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory() as folder:
        for arguments in re.findall(r"^(?:dotnet run .* --|gpuopinion) (.+)$", readme, re.MULTILINE):
            rounds = [[seconds(tool, arguments, folder) for tool in tools] for _ in range(ROUNDS)]
            medians = " | ".join(f"{statistics.median(times):.2f}" for times in zip(*rounds))
            print(f"| `{arguments}` | {medians} |")


if __name__ == "__main__":
    main()
