"""Records each time per case, and ends the run with the ratios that the project promises."""

import pages
import pytest
from targets import MEANS, TARGETS, mean_cost

TIMES = {}


def pytest_addoption(parser):
    parser.addoption("--write-docs", action="store_true", help="put this run's figures into the docs")


@pytest.fixture
def timed(benchmark):
    """Times `call`, the best of some rounds, and files it under `name` for each of its `cases`."""

    def run(name, call, cases=1, rounds=15, warm=True):
        result = benchmark.pedantic(call, rounds=rounds, warmup_rounds=int(warm))
        if benchmark.stats:
            benchmark.extra_info["seconds_per_case"] = TIMES[name] = benchmark.stats.stats.min / cases
        return result

    return run


@pytest.fixture
def noted():
    """Files a figure that is no time."""
    return TIMES.__setitem__


def pytest_terminal_summary(terminalreporter, config):
    terminalreporter.section("per case")
    for name, value in TIMES.items():
        terminalreporter.line(
            f"{name:<50} {value:14.3f}" if name.endswith("]") else f"{name:<50} {value * 1e6:14.4f} us"
        )
    terminalreporter.section("ratios in this run")
    ratios = [(t, TIMES[t.over] / TIMES[t.under]) for t in TARGETS if t.over in TIMES and t.under in TIMES]
    for target, ratio in [*ratios, *((target, mean_cost(TIMES, each)) for each, target in MEANS.items())]:
        if ratio is not None:
            terminalreporter.line(f"{target.over + ' / ' + target.under:<72} {ratio:10.2f}  {target.verdict(ratio)}")
    if config.getoption("--write-docs"):
        pages.write(TIMES)
