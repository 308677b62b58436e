"""A pytest plugin that puts our functions in the peers' places, and fails if one goes unused."""

import importlib
import os

import pytest

import maxweight

PLACES = {
    "scipy": {
        "scipy.optimize": ["linear_sum_assignment"],
        "scipy.sparse.csgraph": [
            "maximum_bipartite_matching",
            "min_weight_full_bipartite_matching",
        ],
    },
    "networkx": {"networkx": ["max_weight_matching", "min_weight_matching"]},
    "pot": {"ot": ["emd", "emd2"]},
    "backend": {
        "maxweight._backend": [
            "max_weight_matching",
            "min_weight_matching",
            "minimum_weight_full_matching",
            "hopcroft_karp_matching",
        ]
    },
}

unused = set()


def counted(function):
    unused.add(function.__name__)

    def call(*arguments, **options):
        result = function(*arguments, **options)
        unused.discard(function.__name__)
        return result

    return call


@pytest.fixture
def nx():
    """The array library of POT's tests, which its source distribution does not set up."""
    return importlib.import_module("ot.backend").NumpyBackend()


def pytest_configure():
    peer = os.environ["SWAP_IN"]
    # POT's tests mark with this what other array libraries cannot run.
    pytest.skip_backend = lambda *_, **__: lambda test: test
    for place, names in PLACES[peer].items():
        module = importlib.import_module(place)
        for name in names:
            setattr(
                module, name, counted(getattr(module if peer == "backend" else maxweight, name))
            )


def pytest_sessionfinish():
    if unused:
        pytest.exit(f"no test called {unused}", returncode=1)
