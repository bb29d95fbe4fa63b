#!/usr/bin/env python3
"""Holds the verdicts of `paper` to what the manual and the README say.

usage: check-paper.py PATH-TO-GPUOPINION [--full]

The quick run must give the verdicts that it is known to give. With --full the whole paper is run, which takes minutes,
and must give the verdicts of docs/paper.md.
"""

from __future__ import annotations

import csv
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[1]
PICTURES = 11

# A fiftieth of the runs leaves these claims open, and agrees with all the others.
UNDECIDED_WHEN_QUICK = {"votes-converge", "test2-hybrid", "test3-reduced", "test3-hybrid", "too-few-agents"}


def run_paper(command: list[str], folder: Path) -> list[dict[str, str]]:
    """The rows of claims.csv."""
    subprocess.run([*command, "--out", str(folder)], check=True, stdout=subprocess.DEVNULL)
    with open(folder / "claims.csv", encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def manual_verdicts() -> dict[str, str]:
    """Each claim's verdict in the tables of docs/paper.md."""
    page = (ROOT / "docs" / "paper.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| (.+?) \|.*\| \**(agrees|disagrees|undecided)\** \|$", page, re.MULTILINE)
    return {claim.replace("\\", ""): verdict for claim, verdict in rows}


def check(tool: str, is_full: bool, folder: Path) -> dict[str, bool]:
    """What should hold, and whether it does."""
    command = [tool, "paper", "--backend", "cpu", *([] if is_full else ["--quick"])]
    claims = run_paper(command, folder)
    manual = manual_verdicts()
    checks = {"docs/paper.md lists the claims that are run": set(manual) == {row["claim"] for row in claims}}
    for row in claims:
        quick = "undecided" if row["id"] in UNDECIDED_WHEN_QUICK else "agrees"
        expected = manual.get(row["claim"]) if is_full else quick
        checks[f"{row['id']} is '{expected}', not '{row['verdict']}'"] = row["verdict"] == expected

    theirs = [manual.get(row["claim"]) for row in claims if row["ours"] == "false"]
    count = f"[{theirs.count('agrees')} are reproduced and {theirs.count('disagrees')} are not]"
    sentence = f"Of {len(theirs)} claims in the paper's numerical section, {count}"
    readme = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    checks[f"the README says: {sentence}"] = sentence in readme

    page = (folder / "index.html").read_text(encoding="utf-8")
    checks[f"the report has {PICTURES} pictures"] = page.count("<img ") == PICTURES
    shutil.rmtree(folder / "ensembles" / "test1-hybrid")
    checks["a resumed run gives the same claims"] = run_paper([*command, "--resume"], folder) == claims
    return checks


def main() -> int:
    if len(sys.argv) < 2 or sys.argv[2:] not in ([], ["--full"]):
        sys.exit(__doc__)

    with tempfile.TemporaryDirectory() as work:
        checks = check(sys.argv[1], "--full" in sys.argv, Path(work) / "paper")

    failures = [what for what, holds in checks.items() if not holds]
    for what in failures:
        print(f"FAILED: {what}")
    print(f"paper: {len(checks) - len(failures)} passed, {len(failures)} failed")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
