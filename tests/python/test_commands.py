"""The package against the tool that it finds: scripts/check-standalone.sh runs these on the wheel."""

import gc
import json
import pickle
import subprocess
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd
import pytest

import gpuopinion
from gpuopinion import _tool

SMALL = {"agents": 101, "runs": 20, "backend": "cpu"}
pytestmark = pytest.mark.filterwarnings("error::gpuopinion.GpuOpinionWarning")


def by_tool(folder, *arguments):
    """The rows that the command line gives, parsed by Python's own float."""
    small = [f"--{name}={value}" for name, value in SMALL.items()]
    subprocess.run([_tool.locate(), "run", *small, *arguments, "--out", folder], check=True, capture_output=True)
    return [[float(cell) for cell in line.split(",")] for line in (folder / "runs.csv").read_text().splitlines()[1:]]


def test_a_run_has_the_digits_summary_and_picture_of_the_tool(tmp_path):
    result = gpuopinion.run(preset="test1", seed=np.uint64(2**64 - 1), poll_strength=np.float64(0.4), **SMALL)
    rows = by_tool(tmp_path, "--preset=test1", f"--seed={2**64 - 1}", "--poll-strength=0.4")
    assert result.runs.to_numpy().tolist() == rows
    assert result.summary["vote"] == json.loads((tmp_path / "summary.json").read_text())["vote"]
    assert result.summary["tool_version"] == gpuopinion.__version__
    assert result._repr_png_() == result.plot()._repr_png_() == (tmp_path / "histogram.png").read_bytes()
    result.plot().save(tmp_path / "copy.svg")
    assert "<svg" in (tmp_path / "copy.svg").read_text()


@pytest.mark.parametrize("options, typed", [
    ({"polls": np.array([0.05, 0.1]), "poll_offset": [-0.01, 0.02]}, "--polls=0.05,0.1 --poll-offset=-0.01,0.02"),
    ({"polls": None, "density": True, "preset": None}, "--polls=none --density"),
    ({"campaign": (0, 0.1, -2), "density": False}, "--campaign=0:0.1:-2"),
    (
        {"campaigns": [(0, 0.1, 2), {"from": 0.1, "to": 0.2, "strength": 1}]},
        "--campaign=0:0.1:2 --campaign=0.1:0.2:1",
    ),
])
def test_values_mean_what_the_options_mean(tmp_path, options, typed):
    assert gpuopinion.run(**options, **SMALL).runs.to_numpy().tolist() == by_tool(tmp_path, *typed.split())


def test_a_start_may_be_answers_labels_a_frame_or_bins(tmp_path):
    (tmp_path / "bins.csv").write_text("from,to,share\n-1,0,3\n0,1,1\n")
    expected = by_tool(tmp_path / "out", "--initial-file", tmp_path / "bins.csv")
    frame = pd.DataFrame({"q": ["No, never", "Yes"], "w": [3.0, 1.0]})
    for start in [
        {"initial_file": [1, 1, 2, 1] * 3 + [np.nan], "initial_scale": (1, 2)},
        {"initial_file": np.array([2, 1]), "initial_weight": [1, 3], "initial_scale": "1:2"},
        {"initial_file": frame, "initial_column": "q", "initial_weight": "w", "initial_scale": frame["q"]},
        {"initial_file": frame.groupby("q")["w"].sum(), "initial_column": "q", "initial_weight": "w",
         "initial_scale": frame["q"]},
        {"initial_file": [False, True, False, False], "initial_scale": (False, True)},
        {"initial_bins": [(-1, 0, 3), (0, 1, 1)]},
    ]:
        assert gpuopinion.run(**start, **SMALL).runs.to_numpy().tolist() == expected


def test_groups_may_be_records_and_contacts_a_matrix():
    groups = [
        {"name": "Île, \"nord\"", "share": 3, "seats": 2},
        {"name": "=zealots", "share": 1, "openness": 0, "initial_bins": [(0.5, 1, 1)]},
    ]
    result = gpuopinion.run(groups=groups, contacts=np.array([[8, 2], [1, 9]]), **SMALL)
    assert list(result.runs)[-3:] == ["vote_Île, \"nord\"", "vote_=zealots", "seats"]
    assert (result.runs["vote_=zealots"] == 1).all()
    assert "contacts = [[8.0, 2.0], [1.0, 9.0]]" in (result.folder / "scenario.toml").read_text(encoding="utf-8")
    assert result.plot("seats").path.exists()


def test_the_names_of_groups_may_be_an_index():
    groups = pd.DataFrame({"district": ["NA", "007"], "share": [1, 2]}).set_index("district")
    assert list(gpuopinion.run(groups=groups, **SMALL).runs)[-2:] == ["vote_NA", "vote_007"]


def test_a_design_gives_each_row_its_own_run():
    design = pd.DataFrame(
        {"mu": [1 / 3, np.nan, 0.7], "seed": np.array([1, 2, 2**64 - 1], dtype="uint64"), "polls": [[0.1], [], None]},
        index=[7, 3, 5],
    )
    with pytest.warns(gpuopinion.GpuOpinionWarning, match="mu in 1 row, polls in 1 row"):
        result = gpuopinion.sweep(design=design, **SMALL)
    assert result.points["mu"].tolist() == [1 / 3, 0.5, 0.7]
    assert result.points["seed"].tolist() == design["seed"].tolist()
    for point, options in enumerate([{"mu": 1 / 3}, {"seed": 2, "polls": []}, {"mu": 0.7, "seed": 2**64 - 1}]):
        alone = gpuopinion.run(**options, **SMALL).runs["vote"]
        assert result.runs.query("point == @point")["vote"].tolist() == alone.tolist()


def test_a_grid_is_sharded_and_merged():
    grid = {"vary": {"poll_strength": np.array([0.1, 0.2]), "alpha": "4:8:3"}, **SMALL}
    whole = gpuopinion.sweep(**grid)
    merged = gpuopinion.merge(gpuopinion.sweep(shard=f"{i}/2", **grid) for i in range(2))
    assert whole.points["alpha"].tolist() == [4, 6, 8] * 2
    assert merged.runs.equals(whole.runs)


def test_the_studies_take_results_and_arrays():
    result = gpuopinion.run(**{**SMALL, "runs": 200})
    votes = result.runs["vote"]
    assert gpuopinion.trace(result, run=7).summary["vote"] == votes[7]
    assert gpuopinion.compare(result, votes.to_numpy() + 0.125).summary["w1"] == pytest.approx(0.125, abs=1e-12)
    shares = pd.DataFrame({"yes": (votes + 1) / 2})
    same = gpuopinion.compare(list(votes), shares, column=["vote", "yes"], unit=["margin", "share"])
    assert same.summary["w1"] == pytest.approx(0, abs=1e-12)
    calibration = gpuopinion.calibrate(votes, agents=[30, 60], runs=50, backend="cpu")
    assert calibration.best["agents"].tolist() == [30, 60]
    assert calibration._repr_png_().startswith(b"\x89PNG")


def test_the_settings_are_the_tools():
    assert gpuopinion.settings().loc["poll_strength", "default"] == "0.2"


def test_a_temporary_folder_lives_as_long_as_its_result_and_a_named_one_stays(tmp_path):
    picture = gpuopinion.run(**SMALL).plot()
    gpuopinion.run(out=tmp_path / "kept", **SMALL)
    gc.collect()
    path = picture.path
    assert path.exists()
    del picture
    gc.collect()
    assert not path.parent.parent.exists()
    assert (tmp_path / "kept" / "summary.json").exists()


def test_a_result_comes_back_whole_from_a_worker_process_and_a_pickle():
    with ProcessPoolExecutor(1) as pool:
        result = pool.submit(gpuopinion.run, **SMALL).result()
    assert result.runs.equals(gpuopinion.run(**SMALL).runs)
    pickled, folder = pickle.dumps(result.plot()), result.folder
    del result
    gc.collect()
    assert not folder.exists()
    assert pickle.loads(pickled)._repr_png_().startswith(b"\x89PNG")


def test_a_sweep_varies_a_group_and_finds_the_crossing():
    groups = pd.DataFrame({"name": ["public", "die hards"], "share": [90, 10], "initial_lead": [-0.2, 1], "seats": 1})
    options = {"groups_file": groups, "initial": "random", **SMALL, "runs": 200}
    grid = gpuopinion.sweep(vary={"group_die_hards_share": [2, 18, 60]}, **options)
    (crossing,) = grid.crossings.query("chance == 'yes_chance'").itertuples()
    assert crossing.kind == "rises" and 2 <= crossing.low < crossing.at < crossing.high <= 60
    assert grid.points.seats_difference.tolist() == pytest.approx(grid.points.seats_mean - grid.points.seats_mean[0])

    design = pd.DataFrame({"group_die_hards_share": [2, 18, 60]}, index=["few", "007", "=many"])
    named = gpuopinion.sweep(design=design, **options)
    assert named.points.label.tolist() == ["few", "007", "=many"]
    assert named.points.yes_chance.tolist() == grid.points.yes_chance.tolist()
