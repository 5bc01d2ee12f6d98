import pytest
import rcsection as rc


@pytest.fixture
def read(tmp_path):
    """Reads a load table from a file of this text or these bytes."""

    def run(content, **options):
        (tmp_path / "loads").write_bytes(content.encode() if isinstance(content, str) else content)
        return rc.read_loads(tmp_path / "loads", **options)

    return run
