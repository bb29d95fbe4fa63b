"""Finds the tool and runs it, with its messages as Python's."""

from __future__ import annotations

import inspect
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any, Callable, Optional, Union

PACKAGE = Path(__file__).parent
BUNDLED = PACKAGE / "tool" / ("gpuopinion.exe" if os.name == "nt" else "gpuopinion")

BAD_INPUT = 2
PROGRESS_SECONDS = 0.5
PROGRESS_LINE = re.compile(r"(\d+)%  ")
READING_LINE = re.compile(r"(start|groups|group .*|A|B|reference): ")

# Saving a huge run can take a while. On Windows nothing can ask a child to save, so it is not waited for.
STOPPING_SECONDS = 60 if os.name == "posix" else 2

Progress = Union[bool, Callable[[float, str], None]]


class GpuOpinionError(RuntimeError):
    """The tool failed while working. The message is its own."""


class InputError(GpuOpinionError, ValueError):
    """A setting, a table or a folder cannot be used. The message is the tool's, and names the cause."""


class GpuOpinionWarning(UserWarning):
    """Something that a reader of the results should know."""


@dataclass
class Answer:
    """What the tool said."""

    summary: dict[str, Any] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def locate() -> str:
    """The tool that $GPUOPINION names, else the one inside the wheel, else the one on the path."""
    wanted = os.environ.get("GPUOPINION") or (str(BUNDLED) if BUNDLED.exists() else "gpuopinion")
    found = shutil.which(wanted)
    if found is None:
        raise GpuOpinionError(f"{wanted} was not found. Install the wheel, or name the tool in GPUOPINION.")
    return found


def call(arguments: list[str], progress: Progress = False, given: Optional[Path] = None) -> Answer:
    """Runs a command, with a file as its standard input if one is given."""
    environment = {**os.environ, "GPUOPINION_PROGRESS": str(PROGRESS_SECONDS), "GPUOPINION_PARENT": str(os.getpid())}
    listener = Listener(progress)
    with tempfile.TemporaryFile() as printed, open(given or os.devnull, "rb") as source:
        command = [locate(), *arguments]
        with subprocess.Popen(command, stdin=source, stdout=printed, stderr=subprocess.PIPE, env=environment) as child:
            try:
                assert child.stderr is not None
                listener.hear(child.stderr)
                child.wait()
            finally:
                stop(child)
        if child.returncode != 0:
            kind = InputError if child.returncode == BAD_INPUT else GpuOpinionError
            raise kind(listener.failure(child.returncode))
        printed.seek(0)
        listener.answer.summary = json.load(printed)
    return listener.answer


def stop(child: subprocess.Popen[bytes]) -> None:
    """Lets a child that is still running save its work. A second Ctrl-C kills it."""
    try:
        # A terminal's Ctrl-C has reached it too, and SIGINT or SIGTERM after that would end it at once.
        if child.poll() is None and sys.platform != "win32":
            child.send_signal(signal.SIGUSR1)
        child.wait(STOPPING_SECONDS)
    except subprocess.TimeoutExpired:
        pass
    finally:
        child.kill()
        child.wait()


class Listener:
    """Sorts the lines of the tool's standard error as they come."""

    def __init__(self, progress: Progress) -> None:
        self.answer = Answer()
        self._progress = progress
        self._shown = 0

    def hear(self, stream: IO[bytes]) -> None:
        try:
            for line in stream:
                self._take(line.decode("utf-8", "replace").rstrip())
        finally:
            self._show("")

    def failure(self, code: int) -> str:
        notes = self.answer.notes
        if notes and notes[-1].startswith("error: ") and "report it" not in notes[-1]:
            return notes[-1].removeprefix("error: ")
        return "\n".join([f"The tool ended with code {code}.", *notes])

    def _take(self, line: str) -> None:
        status = PROGRESS_LINE.match(line)
        if status and callable(self._progress):
            self._progress(int(status[1]) / 100, line[status.end():])
        elif status:
            self._show(line)
        elif line.startswith("warning: "):
            self._show("")
            self.answer.warnings.append(line.removeprefix("warning: "))
            warnings.warn(self.answer.warnings[-1], GpuOpinionWarning, stacklevel=depth_of_caller())
        else:
            self.answer.notes.append(line)
            if READING_LINE.match(line):
                self._show("")
                print(line, file=sys.stderr, flush=True)

    def _show(self, line: str) -> None:
        """Writes over the last line of progress."""
        if self._progress is True and (line or self._shown):
            print("\r" + line.ljust(self._shown), end="" if line else "\r", file=sys.stderr, flush=True)
            self._shown = len(line)


def depth_of_caller() -> int:
    """The stack level of the first frame outside this package, as the function that asks would count it."""
    frame = inspect.currentframe()
    depth = 0
    while frame is not None and Path(frame.f_code.co_filename).parent == PACKAGE:
        frame = frame.f_back
        depth += 1
    return depth
