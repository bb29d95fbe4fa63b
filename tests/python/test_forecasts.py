"""Forecasts, fits and hindcasts from data frames."""

import datetime
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import gpuopinion

SAMPLE = Path(__file__).parents[2] / "docs" / "samples" / "polls.csv"
SMALL = {"runs": 64, "backend": "cpu", "checks": "none"}
pytestmark = pytest.mark.filterwarnings("error::gpuopinion.GpuOpinionWarning")


def past_races():
    """Eight races whose gaps stand still, with ten polls each that share an error of 0.08."""
    random = np.random.default_rng(1)
    gaps = pd.Series(random.normal(0, 0.15, 8), index=pd.Index([f"# {i}" for i in range(8)], name="race"))
    polls = pd.DataFrame(
        {"race": race, "date": date, "sample": 1000, "yes": 50 + 50 * (gap + shift + random.normal(0, 0.03))}
        for (race, gap), shift in zip(gaps.items(), [0.08, -0.08] * 4)
        for date in pd.date_range("2030-03-01", periods=10, freq="3D"))
    results = pd.DataFrame({"vote_date": datetime.date(2030, 4, 1), "yes": 1 + gaps, "no": 1 - gaps, "year": 2030})
    return polls.assign(no=100 - polls["yes"]), results


def test_a_data_frame_with_dates_is_forecast_as_its_file_is():
    by_file = gpuopinion.forecast(SAMPLE, vote_date="2030-06-06", campaign="2030-05-20:2030-06-01:0.001", **SMALL)
    frame = pd.read_csv(SAMPLE, parse_dates=["date"]).rename(columns={"yes": "Remain"}).assign(kind="a, b")
    mixed = pd.concat([frame, frame.assign(kind="other", no=1)]).set_index("date")
    options = {
        "vote_date": np.datetime64("2030-06-06"),
        "campaign": (datetime.date(2030, 5, 20), pd.Timestamp("2030-06-01"), 0.001),
        "polls_columns": {"yes": "Remain"},
        "polls_where": {"kind": ["a, b"]},
        **SMALL,
    }
    for result in gpuopinion.forecast(mixed, **options), gpuopinion.run(preset="election", polls_file=mixed, **options):
        assert result.runs.equals(by_file.runs)
    mean = np.average(by_file.runs["vote"], weights=by_file.runs["weight"])
    assert by_file.summary["vote"]["mean"] == pytest.approx(mean, abs=1e-12)
    assert len(by_file.table("pollsters")) == 4


def test_a_design_varies_the_last_day_and_compare_honours_the_weights():
    days = pd.to_datetime(["2030-03-01", "2030-05-12"])
    sweep = gpuopinion.sweep(
        design={"as_of": days}, preset="election", polls_file=SAMPLE, vote_date="2030-06-06", **SMALL)
    assert sweep.points["spread"][0] > sweep.points["spread"][1]

    result = gpuopinion.forecast(SAMPLE, vote_date="2030-06-06", **SMALL)
    assert gpuopinion.compare(result, result.runs, weight="weight").summary["w1"] == pytest.approx(0, abs=1e-12)


def test_a_fit_is_the_scenario_of_a_hindcast():
    polls, results = past_races()
    fit = gpuopinion.fit(polls, results, fit=["poll_error"], results_where={"year": 2030}, cells=20)
    value, low, high = fit.settings.loc["poll_error"]
    assert 0 < low < min(value, 0.08) < max(value, 0.08) < high

    hindcast = gpuopinion.hindcast(polls, results, fit, days={14, 1}, runs=200)
    assert hindcast.scores[["days", "races"]].to_numpy().tolist() == [[1, 8], [14, 8]]
    assert hindcast.forecasts.groupby("days")["crps"].mean().tolist() == pytest.approx(hindcast.scores["crps"].tolist())
    assert hindcast.plot().path.name == "calibration.png"


def test_what_is_no_table_is_refused():
    with pytest.raises(gpuopinion.InputError, match="a table or a path"):
        gpuopinion.forecast(None, vote_date="2030-06-06")
