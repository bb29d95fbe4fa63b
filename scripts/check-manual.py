#!/usr/bin/env python3
"""Holds the manual's table of settings to their declaration, and its links to their targets.

usage: check-manual.py PATH-TO-GPUOPINION [--write]

With --write it first generates that table anew.
"""

from __future__ import annotations

import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
SETTINGS = ROOT / "docs" / "settings.md"
TABLE = re.compile(r"^\| Setting \| Default \|.*\n(\|.*\n)+", re.MULTILINE)


def row(setting: dict[str, Any]) -> str:
    default = "" if setting["default"] is None else f"`{setting['default'].removesuffix('.0')}`"
    cells = [f"`{setting['name']}`", default, setting["meaning"] + ".", setting["allowed"]]
    return "| " + " | ".join(cell.replace("|", "\\|").replace("<", "\\<") for cell in cells) + " |\n"


def declared_table(tool: str) -> str:
    declaration = json.loads(subprocess.run([tool, "settings", "--json"], check=True, capture_output=True).stdout)
    header = "| Setting | Default | Meaning | What it takes |\n|---|---|---|---|\n"
    return header + "".join(map(row, declaration["settings"]))


def prose(page: Path) -> str:
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.MULTILINE | re.DOTALL)


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.+)$", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def link_faults() -> list[str]:
    """Links that lead nowhere, and files of the manual that no link leads to."""
    faults, reached = [], set()
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose(page)):
            name, _, anchor = link.partition("#")
            target = (page.parent / name).resolve() if name else page
            reached |= {target} - {page}
            if not target.exists() or (anchor and anchor not in anchors(target)):
                faults.append(f"{page.name} links to {link}, which is not there")
    files = {*(ROOT / "docs").glob("*.md"), *(ROOT / "docs" / "images").iterdir()}
    return faults + [f"nothing links to {path.name}" for path in sorted(files - reached)]


def main() -> int:
    if len(sys.argv) < 2 or sys.argv[2:] not in ([], ["--write"]):
        sys.exit(__doc__)

    table = declared_table(sys.argv[1])
    if "--write" in sys.argv:
        SETTINGS.write_text(TABLE.sub(lambda _: table, SETTINGS.read_text(encoding="utf-8")), encoding="utf-8")

    written = TABLE.search(SETTINGS.read_text(encoding="utf-8"))
    stale = [] if written and written[0] == table else ["the table of settings is out of date; add --write"]
    checks = [stale, link_faults()]
    for fault in sum(checks, []):
        print(f"FAILED: {fault}")
    print(f"manual: {checks.count([])} passed, {len(checks) - checks.count([])} failed")
    return 1 if any(checks) else 0


if __name__ == "__main__":
    sys.exit(main())
