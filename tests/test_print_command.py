"""escposctl print, list and remove."""
import json

import pytest

from rigs import build
from rigs.scheduler import Scheduler
from rigs.shop import Shop


def test_print_returns_when_the_printer_has_confirmed(scheduler, tmp_path):
    (tmp_path / "order.receipt").write_text("^Total | 9\n")
    with Shop(scheduler) as shop:
        shop.run("print", "-o", "copies=2", tmp_path / "order.receipt")
        assert " ".join(shop.printer.paper().text).split() == ["Total", "9"] * 2
        build.escposctl("print", "-d", shop.queue, "-", input="Tea\n", env=scheduler.env)
        assert shop.printer.paper().text[-1].strip() == "Tea"


def test_print_fails_and_leaves_no_job_if_nothing_printed(scheduler, tmp_path):
    (tmp_path / "tea").write_text("Tea\n")
    (tmp_path / "empty").touch()
    (tmp_path / "broken.png").write_bytes(b"\x89PNG\r\n\x1a\n broken")
    with Shop(scheduler) as shop:
        for name, words in [("missing", "No such file"), ("empty", "is empty"),
                            ("broken.png", "picture")]:
            result = shop.run("print", tmp_path / name, check=False)
            assert result.returncode == 1 and words in result.stderr
        shop.printer.set("paper-out")
        result = shop.run("print", "-t", 1, tmp_path / "tea", check=False)
        assert result.returncode == 1 and "cancelled" in result.stderr
        assert shop.jobs() == [] and shop.printer.paper().pieces == []


@pytest.mark.parametrize("uri", ["{}?status=off", "capture:/"])
def test_print_does_not_succeed_without_a_confirmation(scheduler, uri):
    with Shop(scheduler) as shop:
        scheduler.run("lpadmin", "-p", shop.queue, "-v", uri.format(shop.printer.uri))
        result = shop.run("print", build.SAMPLES / "wide-576x160.png", check=False)
        assert result.returncode == 3 and "not confirmed" in result.stderr


@pytest.mark.plain
def test_list_and_remove_know_only_this_drivers_queues_and_spare_waiting_jobs():
    with Scheduler() as scheduler:
        def escposctl(*args):
            return build.escposctl(*args, env=scheduler.env, check=False)

        queue = scheduler.add_queue("th320")
        scheduler.run("lpadmin", "-p", "office", "-E", "-v", "capture:/")
        scheduler.run("lpadmin", "-d", queue)
        scheduler.run("cupsdisable", queue)
        scheduler.submit(queue, b"Tea\n")
        assert json.loads(escposctl("list", "--json").stdout) == [
            {"queue": queue, "model": "th320", "state": "stopped", "uri": "capture:/", "jobs": 1,
             "default": True}]
        row = escposctl("list").stdout.splitlines()[1]
        assert row.split()[:4] == [queue, "th320", "stopped", "1"]
        assert "does not use this driver" in escposctl("remove", "office").stderr
        assert "1 waiting job" in escposctl("remove", queue).stderr
        assert escposctl("remove").returncode == 2
        assert escposctl("remove", "--yes", queue).returncode == 0
        assert list(scheduler.connect().getPrinters()) == ["office"]
