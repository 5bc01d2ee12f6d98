"""The long campaign of random solves. `python tests/campaign.py FIRST_SEED COUNT` exits with 1 on any fault."""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from support.trials import Trial, faults_of


def run(seed):
    return Trial(seed).run()


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    seeds, total = range(first, first + count), Counter()
    with ProcessPoolExecutor() as pool:
        for seed, counts in zip(seeds, pool.map(run, seeds), strict=True):
            total += counts
            if faults_of(counts):
                print(f"seed {seed}: {faults_of(counts)}", flush=True)
    print(dict(total))
    sys.exit(bool(faults_of(total)))
