#!/usr/bin/env python3
"""Holds the THIRD-PARTY-NOTICES.txt of an unpacked tool to what its runtime says that it loads.

usage: check-notices.py FOLDER
"""

from __future__ import annotations

import json
import sys
from pathlib import Path

# Skia's native library holds these, so only its package's own text can name them.
WITHIN_SKIA = ("FreeType", "HarfBuzz", "libpng")


def loaded_packages(manifest: Path) -> list[str]:
    """The name and version of each package that has files in the tool."""
    dependencies = json.loads(manifest.read_text(encoding="utf-8"))
    target = dependencies["targets"][dependencies["runtimeTarget"]["name"]]
    return [
        name.removeprefix("runtimepack.").replace("/", " ")
        for name, parts in target.items()
        if dependencies["libraries"][name]["type"] != "project" and parts.keys() - {"dependencies"}
    ]


def main() -> int:
    if len(sys.argv) != 2:
        sys.exit(__doc__)

    (manifest,) = Path(sys.argv[1]).rglob("GpuOpinion.Cli.deps.json")
    notices = manifest.with_name("THIRD-PARTY-NOTICES.txt").read_text(encoding="utf-8")
    packages = loaded_packages(manifest)
    missing = [name for name in packages if f"\n{name}\n" not in notices]
    missing += [name for name in (*WITHIN_SKIA, "DejaVu") if name not in notices]
    print(f"No notice of {', '.join(missing)}." if missing else f"{len(packages)} packages have their notices.")
    return 1 if missing or not packages else 0


if __name__ == "__main__":
    sys.exit(main())
