import pytest


@pytest.fixture(params=["memory", "folder"])
def out(request, tmp_path):
    return tmp_path / "out" if request.param == "folder" else None


@pytest.fixture
def in_this_process(monkeypatch):
    """For tests that count calls. On a busy machine, even a quick study would move to other processes."""
    monkeypatch.setattr("rcsection._studies.workers._WORTH_PROCESSES", float("inf"))
