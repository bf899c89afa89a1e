"""The fixture `reference_data`, tried in a checkout of its own."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

USERS = """
def test_file(reference_data):
    assert (reference_data / "shops" / "one.txt").read_text() == "1"

def test_glob(reference_data):
    assert [path.name for path in reference_data.glob("shops/*.txt")] == ["one.txt"]

def test_other_file(reference_data):
    reference_data / "shops" / "two.txt"

def test_other_folder(reference_data):
    reference_data / "polytopes"

def test_other_glob(reference_data):
    (reference_data / "shops").glob("*.json")

def test_empty_folder(reference_data):
    (reference_data / "empty").iterdir()
"""


@pytest.mark.parametrize(
    ("folder", "ci", "outcome", "message"),
    [
        ("elsewhere", "true", "6 skipped", "there is no reference data"),
        ("shared", "", "6 skipped", "there is no reference data"),
        ("shared", "true", "6 errors", "there is no reference data"),
        ("shared/data", "true", "4 failed, 2 passed", "the reference data lacks"),
    ],
)
def test_missing_data_is_never_passed_over_in_silence(tmp_path, folder, ci, outcome, message):
    for path in (tests := tmp_path / "checkout" / "tests", tmp_path / folder / "shops"):
        path.mkdir(parents=True)
    (tmp_path / folder / "empty").mkdir()
    (tmp_path / folder / "shops" / "one.txt").write_text("1")
    shutil.copy(Path(__file__).with_name("conftest.py"), tests)
    (tests / "test_users.py").write_text(USERS)
    result = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-ra", "--color=no"],
        cwd=tests,
        env={**os.environ, "CI": ci, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTEST_ADDOPTS": ""},
        capture_output=True,
        text=True,
    )
    assert result.stdout.splitlines()[-1].startswith(f"{outcome} in")
    assert message in result.stdout
