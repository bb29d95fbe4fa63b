"""Labels count, order is never guessed, and a result shows its own job alone."""

import os
import subprocess
import sys
import time

import numpy as np
import pandas as pd
import pytest

import gpuopinion

SMALL = {"agents": 100, "runs": 4, "backend": "cpu", "progress": False}
THERMOMETER = pd.Series([0] * 5 + [25] * 10 + [50] * 10 + [75] * 15 + [100] * 60, name="q")


def setting(result, key):
    lines = (result.folder / "scenario.toml").read_text().splitlines()
    return next(line.split(" = ")[1] for line in lines if line.startswith(key + " = "))


@pytest.mark.parametrize("seed", range(4))
def test_weights_follow_their_answers_through_shuffles_and_new_labels(seed, capsys):
    random = np.random.default_rng(seed)
    people = pd.DataFrame({"q": random.integers(1, 6, 40), "w": random.uniform(0.2, 5, 40)})
    people.index = [people.index, [f"p{i}" for i in range(40)], random.permutation(1000)[:40]][seed % 3]
    asked = people.sample(30, random_state=seed)
    result = gpuopinion.run(initial_file=asked.q, initial_weight=people.w, initial_scale=(1, 5), **SMALL)
    assert result.summary["start"]["yes"] == pytest.approx(asked.w[asked.q > 3].sum() / asked.w.sum(), abs=1e-12)
    assert result.notes[0].startswith("start: 30 answers") and result.notes[0] in capsys.readouterr().err


@pytest.mark.parametrize("counts, options", [
    (THERMOMETER.value_counts().rename("count"), {"initial_scale": (0, 100)}),
    (THERMOMETER.groupby(THERMOMETER).size().rename(None), {"initial_scale": (0, 100), "initial_column": "q"}),
    (pd.Series(["Yes"] * 3 + ["No"]).value_counts(), {"initial_scale": ["No", "Yes"]}),
    (pd.Series([5] * 300 + [1] * 100).value_counts(), {"initial_scale": (1, 5)}),
    ({"Yes": 75, "No": 25}, {"initial_scale": ["No", "Yes"]}),
])
def test_counts_are_weights_of_their_labels(counts, options):
    assert gpuopinion.run(initial_file=counts, **options, **SMALL).summary["start"]["yes"] == pytest.approx(0.75)


@pytest.mark.parametrize("options, message", [
    ({"initial_file": THERMOMETER.value_counts().rename("q"), "initial_scale": (0, 100)}, "count the answers"),
    ({"initial_file": pd.Series([1, 2], ["a", "b"]), "initial_weight": pd.Series([1, 2], ["a", "c"])}, "index"),
    ({"polls": [0.05, 0.1], "poll_offset": {0.05: -0.1, 0.1: 0.0}}, "poll-offset: .* not a mapping"),
    ({"polls": [0.05, 0.1], "poll_offset": pd.Series({0.05: -0.1, 0.15: 0.0})}, "not the polls'"),
    ({"initial_file": ["Yes", "No"], "initial_scale": {"No", "Yes"}}, "initial-scale: .* no order"),
    ({"campaign": {0, 0.1, 2}}, "no order"),
    ({"groups": {"name": ["a", "b"], "share": [1, 1]}, "contacts": pd.DataFrame(1, ["a", "c"], ["a", "b"])}, "'c'"),
])
def test_what_could_be_read_in_two_ways_is_refused(options, message):
    with pytest.raises(gpuopinion.InputError, match=message):
        gpuopinion.run(**options, **SMALL)


def test_values_for_each_poll_are_matched_by_label():
    polls = pd.DataFrame({"time": [0.1, 0.05], "offset": [0.02, -0.01]})
    for offsets in (polls.offset, polls.set_index("time").offset):
        result = gpuopinion.run(polls=polls.time.sort_values(), poll_offset=offsets, **SMALL)
        assert setting(result, "poll-offset") == "[-0.01, 0.02]"


def test_contacts_and_columns_are_matched_by_name():
    listens = pd.DataFrame([[1, 9], [6, 4]], index=["old", "# 1"], columns=["# 1", "old"])
    groups = {"Age band": ["# 1", "old"], "People": [1, 1]}
    columns = {"name": "Age band", "share": "People"}
    result = gpuopinion.run(groups=groups, groups_columns=columns, contacts=listens, **SMALL)
    assert setting(result, "contacts").replace(".0", "") == "[[6, 4], [1, 9]]"
    assert setting(gpuopinion.run(result, contacts=listens.iloc[::-1, ::-1]), "contacts") == setting(result, "contacts")


def test_a_design_keeps_the_settings_in_its_index():
    grid = pd.MultiIndex.from_product([[0.2, 0.8], [4, 12], ["x"]], names=["mu", "alpha", "study"])
    design = pd.DataFrame({"seed": 7}, index=grid)
    flat = design.reset_index().drop(columns="study")
    assert gpuopinion.sweep(design=design, **SMALL).points.equals(gpuopinion.sweep(design=flat, **SMALL).points)


def test_rows_keep_a_single_key_and_large_seeds():
    assert gpuopinion.sweep(design=[{"mu": 0.2}, {"mu": 0.4}], **SMALL).points["mu"].tolist() == [0.2, 0.4]
    rows = [{"mu": 0.3, "seed": 2**60 + 1}, {"mu": 0.3, "seed": 2**60 + 2}, {"mu": 0.3}]
    with pytest.warns(gpuopinion.GpuOpinionWarning, match="seed in 1 row"):
        assert gpuopinion.sweep(design=rows, **SMALL).points["seed"].tolist() == [2**60 + 1, 2**60 + 2, 1]
    with pytest.raises(gpuopinion.InputError, match="lost their last digits"):
        gpuopinion.sweep(design=pd.DataFrame(rows), **SMALL)


def test_a_tilde_is_the_home_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    assert gpuopinion.run(out="~/result", **SMALL).folder == tmp_path / "result"


def test_a_result_never_shows_a_later_jobs_rows(tmp_path):
    first, second = [gpuopinion.run(initial_lead=lead, out=tmp_path, overwrite=True, **SMALL) for lead in (-0.3, 0.3)]
    assert second.runs["vote"].mean() == pytest.approx(second.summary["vote"]["mean"])
    for use in (lambda: first.runs, first.plot, lambda: gpuopinion.run(first), lambda: gpuopinion.compare(first, [0])):
        with pytest.raises(gpuopinion.InputError, match="replaced"):
            use()


def test_values_too_long_for_a_command_line_arrive(monkeypatch):
    start = subprocess.Popen
    lengths = []

    def measured(command, **options):
        lengths.append(len(" ".join(command)))
        return start(command, **options)

    monkeypatch.setattr(subprocess, "Popen", measured)
    count = 64
    groups = {"name": [f"g{i}" for i in range(count)], "share": [1] * count}
    contacts = np.random.default_rng(1).uniform(size=(count, count))
    result = gpuopinion.run(groups=groups, contacts=contacts, **{**SMALL, "agents": 1200})
    assert repr(float(contacts[-1, -1])) in setting(result, "contacts")
    assert max(lengths) < 32_767


def test_the_tool_saves_and_stops_when_python_is_killed(tmp_path):
    def wait_for(condition):
        deadline = time.monotonic() + 120
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.05)

    script = f"import gpuopinion; gpuopinion.run(out={str(tmp_path)!r}, runs=1e9, agents=100, backend='cpu')"
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.DEVNULL, start_new_session=True) as python:
        try:
            wait_for((tmp_path / "unfinished.json").exists)
            python.kill()
            wait_for(lambda: not (tmp_path / ".lock").exists())
        except AssertionError:
            os.killpg(python.pid, 9)
            raise
    assert (tmp_path / "unfinished.json").exists()
