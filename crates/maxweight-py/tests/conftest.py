import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def python(tmp_path):
    """Runs an interpreter of its own, which must succeed, and returns what it prints."""

    def run(*arguments, **variables):
        done = subprocess.run(
            [sys.executable, *map(str, arguments)],
            cwd=tmp_path,
            env=os.environ | variables,
            capture_output=True,
            text=True,
            timeout=300,
            check=False,
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run


@pytest.fixture
def command():
    """Runs the command line program, which `cargo xtask test` names."""
    program = os.environ.get("MAXWEIGHT_COMMAND", ROOT / "target/debug/maxweight")

    def run(*arguments):
        words = [program, *map(str, arguments)]
        return subprocess.run(words, capture_output=True, text=True, check=False)

    return run
