import pytest
from helpers.support import run_here


@pytest.fixture
def in_process(monkeypatch):
    """Solves repairs in this process, since starting another takes far longer than solving."""
    monkeypatch.setattr("nsp_dsl.change.repair.run", run_here)
    monkeypatch.setattr("nsp_dsl.explain.relax.run", run_here)
