"""The tool inside the wheel, as the command gpuopinion."""

import os
import signal
import subprocess
import sys

from ._tool import BUNDLED


def main() -> int:
    if not BUNDLED.exists():
        print("error: this copy of the package holds no tool. Install its wheel.", file=sys.stderr)
        return 1
    command = [str(BUNDLED), *sys.argv[1:]]
    if os.name == "posix":
        os.execv(BUNDLED, command)

    # Ctrl-C reaches the tool too, which saves its work and says how it ended.
    signal.signal(signal.SIGINT, lambda number, frame: None)
    return subprocess.call(command, env={**os.environ, "GPUOPINION_PARENT": str(os.getpid())})


if __name__ == "__main__":
    sys.exit(main())
