"""The examples of the docstrings, the manual and the README, and the stubs."""

import doctest
import re

import numpy as np
import pytest

import maxweight

PUBLIC = {name: getattr(maxweight, name) for name in maxweight.__all__}


@pytest.mark.parametrize("name", sorted(set(PUBLIC) - {"__version__", "VerificationError"}))
def test_every_public_name_has_an_example_that_runs(name):
    runner, finder = doctest.DocTestRunner(), doctest.DocTestFinder()
    tests = finder.find(PUBLIC[name], name, module=False, globs=PUBLIC | {"np": np})
    outcomes = [runner.run(test) for test in tests]
    assert sum(outcome.attempted for outcome in outcomes) > 0
    assert sum(outcome.failed for outcome in outcomes) == 0


def test_the_packages_example_runs():
    failed, attempted = doctest.testmod(maxweight, extraglobs={"np": np})
    assert failed == 0 < attempted


@pytest.mark.parametrize(
    "page",
    ["README.md", *(f"docs/{page}.md" for page in ("python", "points", "capacities", "transport"))],
)
def test_the_pages_examples_run(root, python, page):
    blocks = re.findall(r"```python\n(.*?)```", (root / page).read_text("utf-8"), re.DOTALL)
    assert "assert" in "".join(blocks)
    python("-c", "\n".join(blocks))


def test_the_stubs_fit_the_package(root, python, tmp_path):
    # stubtest takes an alias of a `Literal` for a union, and then finds that it is none.
    aliases = tmp_path / "aliases"
    aliases.write_text(r"maxweight\._(question|points)\.(Algorithm|Cardinality|Metric)")
    options = ["--mypy-config-file", root / "pyproject.toml", "--allowlist", aliases]
    assert "Success" in python("-m", "mypy.stubtest", *options, "maxweight")


def test_numpy_is_the_only_requirement(python):
    script = """
import sys, maxweight
maxweight.solve(maxweight.Graph([0], [1])).verify()
maxweight.lapjv([[1]])
print({"scipy", "networkx", "pandas"} & set(sys.modules))
"""
    assert python("-c", script) == "set()\n"
