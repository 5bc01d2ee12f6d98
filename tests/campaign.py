"""The long campaign of judged solves, on engineering families or on random sections. It exits with 1 on any fault."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Before NumPy loads: the processes already fill the cores.

import argparse
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from support.trials import FamilyTrial, Trial, faults_of


def run(kind, size, seed):
    began = time.process_time()
    try:
        trial = kind(seed, size)
        counts = trial.run()
    except Exception as error:  # One section must not end hours of work.
        return "?", Counter({f"FAULT raised {error!r}": 1}), []
    return trial.family, counts + Counter(seconds=time.process_time() - began), trial.examples


def summarise(total, by_family):
    for whole, part in ("solves", "refusals"), ("asked", "undecided"):
        print(f"\n{'':24}{whole:>12}{part:>12}")
        for name in sorted(key.removeprefix(whole) for key in total if key.startswith(whole)):
            print(f"{name.strip() or 'all':24}{total[whole + name]:12,}{total[part + name]:12,}")
    for title, faults in (
        ("Missed dents", faults_of(total, "MISS")),
        ("Faults by kind", faults_of(total)),
        ("Faults by family", by_family),
    ):
        print(f"\n{title}:" + ("" if faults else " none"))
        for name, count in sorted(faults.items()):
            print(f"{count:10,}  {name.removeprefix('FAULT ').removeprefix('MISS ')}")
    print(f"\n{total['solves'] / (total['seconds'] or 1):,.0f} solves a second on each core, judges included")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first", type=int, help="the first seed")
    parser.add_argument("count", type=int, help="how many sections")
    parser.add_argument("--random", action="store_true", help="random sections in place of the families")
    parser.add_argument("--verbose", action="store_true", help="print calls that replay some of the faults")
    parser.add_argument("--size", type=float, default=1.0, help="a factor on the solves for each section")
    parser.add_argument("--workers", type=int, help="processes; by default one for each core")
    options = parser.parse_args()
    kind, seeds = Trial if options.random else FamilyTrial, range(options.first, options.first + options.count)
    total, by_family = Counter(), Counter()
    with ProcessPoolExecutor(options.workers) as pool:
        results = pool.map(partial(run, kind, options.size), seeds)
        for seed, (family, counts, examples) in zip(seeds, results, strict=True):
            faults = {name.removeprefix("FAULT "): count for name, count in faults_of(counts).items()}
            total, by_family = total + counts, by_family + Counter({family: sum(faults.values())})
            if faults:
                print(f"seed {seed} ({family}): {faults}", flush=True)
            for name, call in examples if options.verbose else ():
                print(f"    {kind.__name__}({seed}, {options.size}).section.{call}  # {name}", flush=True)
    summarise(total, by_family)
    return bool(by_family)


if __name__ == "__main__":
    sys.exit(main())
