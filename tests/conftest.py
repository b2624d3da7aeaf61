import itertools
import os

import pytest

pytest.register_assert_rewrite("rigs")

from rigs import build  # noqa: E402
from rigs.scheduler import Scheduler  # noqa: E402


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """Many tests wait for a scheduler or a simulated printer, so cores alone would stand idle."""
    return min(len(os.sched_getaffinity(0)) + 3, 12)


def spread_out_waiting_tests(items):
    """A worker takes tests in long runs, and one run of the backend's, which mostly wait, would
    outlast all others. They go between modules, so that no module's fixtures are made twice."""
    def waits(item):
        return item.path.stem in ("test_backend", "test_backend_printers", "test_backend_scheduler",
                                  "test_soak")

    waiting = [item for item in items if waits(item)]
    others = [item for item in items if not waits(item)]
    modules = [list(group) for _, group in itertools.groupby(others, lambda item: item.path)]
    places = max(1, len(modules) * 3 // 4)
    for index in range(min(places, len(modules))):
        modules[index][:0] = waiting[index::places]
    return list(itertools.chain(*modules)) or waiting


def pytest_addoption(parser):
    parser.addoption("--one-case", action="store_true",
                     help="of a test that also runs under the sanitizers, run only the first case")


def first_cases(items):
    first = {}
    return [item for item in items if item.get_closest_marker("plain")
            or first.setdefault((item.path, item.originalname), item) is item]


def pytest_collection_modifyitems(config, items):
    """Tests for the other kind of build are left out, so that a skip means a missing tool."""
    left_out = {"plain": build.SANITIZED, "fuzzed": not build.FUZZED}
    wanted = [item for item in items
              if not any(left_out.get(mark.name) for mark in item.iter_markers())]
    items[:] = spread_out_waiting_tests(first_cases(wanted) if config.option.one_case else wanted)


@pytest.fixture(scope="session")
def scheduler():
    """One private cupsd for all tests in a process; each test adds the queues it needs."""
    with Scheduler() as running:
        yield running
