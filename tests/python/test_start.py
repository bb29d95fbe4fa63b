"""What the package leaves undone until it is asked for."""

import pickle
import subprocess
import sys
from pathlib import Path

import gpuopinion

SMALL = dict(agents=50, runs=20, time_nodes=20, progress=False)


def pictures(result):
    return sorted(path.name for path in Path(result.summary["out"]).glob("*.png"))


def test_the_command_starts_without_pandas():
    check = "import sys, gpuopinion.__main__; sys.exit('pandas' in sys.modules)"
    assert subprocess.call([sys.executable, "-c", check]) == 0


def test_every_public_name_is_there():
    assert all(hasattr(gpuopinion, name) and name in dir(gpuopinion) for name in gpuopinion.__all__)
    assert not hasattr(gpuopinion, "runs")


def test_a_temporary_result_draws_when_it_is_asked(tmp_path):
    result = gpuopinion.run(**SMALL)
    assert len(result.runs) == 20 and repr(result)
    assert pictures(result) == []
    copy = pickle.loads(pickle.dumps(result))

    named = gpuopinion.run(out=tmp_path / "a", **SMALL)
    assert pictures(named) == ["histogram.png"]
    assert result.plot().path.read_bytes() == named.plot().path.read_bytes()
    assert (copy.folder / "histogram.svg").exists()
