from pathlib import Path

import pytest

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/surface.json"))
assert RELEASES, "no release is pinned"


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def release(request):
    """The folder that `pin.py` wrote for one release. Tests only read it."""
    return request.param
