import errno
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings

pytest.register_assert_rewrite("tests.judges")

# The same examples on every run. PITCHLINE_EXAMPLES asks for a longer search.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    phases=[Phase.generate],
    database=None,
    max_examples=int(os.environ.get("PITCHLINE_EXAMPLES", "10")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def hold_open(monkeypatch):
    """Refuse to rename onto a file, as Windows does while another program has it open."""

    def hold(name, from_the_start=True):
        def replace(source, target):
            if Path(target).name == name and (from_the_start or source != target):
                raise PermissionError(errno.EACCES, "Access is denied", str(source))
            return real(source, target)

        real = Path.replace
        monkeypatch.setattr(Path, "replace", replace)
        return monkeypatch

    return hold
