"""Errors, warnings, progress and Ctrl-C."""

import os
import signal
import subprocess
import sys

import pytest

import gpuopinion

ENDLESS = {"agents": 100, "runs": 1e9, "backend": "cpu", "threads": 1}


@pytest.mark.parametrize("options, message", [
    ({"mu": -1}, "^mu: '-1' is not allowed"),
    ({"pol_strength": 1}, "Did you mean '--poll-strength'"),
    ({"pol_strength": None}, "has no option"),
    ({"initial_file": [1, 2], "initial_weight": [1]}, "1 weights for 2 answers"),
    ({"campaign": {"from": 0, "until": 1}}, "keys from, to, strength"),
    ({"campaign": [], "campaigns": []}, "twice"),
    ({"resume": True}, "as out"),
])
def test_bad_input_raises_with_its_cause(options, message):
    with pytest.raises(gpuopinion.InputError, match=message):
        gpuopinion.run(**options)


def test_a_bad_row_is_named():
    with pytest.raises(ValueError, match=r"\(point 1\): mu"):
        gpuopinion.sweep(design={"mu": [0.1, -1]})


def test_a_missing_tool_is_named(monkeypatch):
    monkeypatch.setenv("GPUOPINION", "no-such-tool")
    with pytest.raises(gpuopinion.GpuOpinionError, match="no-such-tool was not found"):
        gpuopinion.run()


def test_a_warning_is_pythons_and_points_at_the_caller():
    with pytest.warns(gpuopinion.GpuOpinionWarning, match="last step") as caught:
        result = gpuopinion.run(agents=10, runs=5, polls=0.1999)
    assert [(str(one.message), one.filename) for one in caught] == [(result.warnings[0], __file__)]


def test_progress_reaches_a_function_whose_exception_stops_the_job(tmp_path):
    def impatient(fraction, text):
        raise TimeoutError(f"{fraction} {text}")

    with pytest.raises(TimeoutError, match="^0.0 .* left"):
        gpuopinion.run(out=tmp_path, progress=impatient, **ENDLESS)
    assert (tmp_path / "unfinished.json").exists() and not (tmp_path / ".lock").exists()


@pytest.mark.parametrize("interrupt", [os.kill, os.killpg], ids=["as a notebook does", "as a terminal does"])
def test_progress_shows_and_ctrl_c_stops_the_child_with_its_work_saved(tmp_path, interrupt):
    # A shell starts its background jobs with SIGINT ignored.
    script = "import signal, gpuopinion; signal.signal(signal.SIGINT, signal.default_int_handler); "
    script += f"gpuopinion.run(out={str(tmp_path)!r}, **{ENDLESS})"
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE, start_new_session=True) as python:
        assert python.stderr.read(3) == b"\r0%"
        interrupt(python.pid, signal.SIGINT)
        assert b"KeyboardInterrupt" in python.stderr.read()
    with pytest.raises(ProcessLookupError):
        os.killpg(python.pid, 0)
    assert not (tmp_path / ".lock").exists()
    assert (tmp_path / "runs.csv").read_text().endswith("\n")
