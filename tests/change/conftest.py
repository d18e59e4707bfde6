import pytest
from helpers.support import run_here

from nsp_dsl.explain import relax


@pytest.fixture
def in_process(monkeypatch):
    """Solves repairs in this process, since starting another takes far longer than solving."""
    monkeypatch.setattr("nsp_dsl.change.repair.run", run_here)
    monkeypatch.setattr(relax, "run", run_here)
