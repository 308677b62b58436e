"""Matches treated people to controls within each stratum, on a Dask cluster.

It starts one on this machine. `match_all` takes a client of any other, if its workers have
maxweight installed.
"""

import numpy as np
from dask.distributed import Client, LocalCluster

import maxweight


def match_stratum(seed: int) -> maxweight.Result:
    """Runs on a worker. A real study would load the stratum's scores here."""
    random = np.random.default_rng(seed)
    treated, controls = random.beta(3, 4, 40), random.beta(2, 5, 120)
    return maxweight.solve(np.abs(treated[:, None] - controls), minimize=True)


def match_all(client: Client, strata: int) -> list[maxweight.Result]:
    results: list[maxweight.Result] = client.gather(client.map(match_stratum, range(strata)))
    # Each result comes back with its input and its proof, so no worker has to be trusted.
    for result in results:
        result.verify()
    return results


def main() -> None:
    local = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        # The scheduler serves its health over HTTP even without a dashboard.
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
    )
    with local, Client(local) as client:
        results = match_all(client, strata=12)
    pairs = sum(len(result.pairs) for result in results)
    print(f"{pairs} pairs, total distance {sum(result.weight for result in results):.6f}")


if __name__ == "__main__":
    main()
