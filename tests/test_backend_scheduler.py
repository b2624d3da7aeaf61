"""What cupsd does to a job that waits: its time limit, restarts, kills and jobs of many files."""
import os
import re
import signal
import time
from pathlib import Path

import pytest

from rigs.scheduler import Scheduler, wait_until
from rigs.simulator import Simulator
from rigs.till import OK, RAW_RECEIPT, Backend, Receipt, Till, completed, has_printed, pieces

SHORT = Receipt(40, seed=1)
PULSE = b"\x1bp\0\x19\xfa"


@pytest.mark.parametrize("age, options, pulses", [
    (500, "", 1), (700, "", 0), (100, "DrawerExpiry=1min", 0), (3000, "DrawerExpiry=1h", 1),
    (36000, "DrawerExpiry=Never", 1)])
def test_an_old_job_prints_without_opening_the_drawer(tmp_path, age, options, pulses):
    options += f" time-at-creation={int(time.time()) - age}"
    with (Simulator(tmp_path / "printer") as printer,
          Backend(tmp_path, printer.uri, options=options) as backend):
        assert backend.finish(RAW_RECEIPT + PULSE) == OK
        assert printer.paper().text == ["Thank you"] and len(printer.paper().of("drawer")) == pulses
        assert ("WARNING: The drawer was not opened" in backend.log) == (pulses == 0)


@pytest.mark.plain
def test_a_waiting_job_outlasts_max_job_time_but_not_its_owners_limit():
    with (Scheduler("MaxJobTime 5") as cupsd, Till(cupsd) as empty, Till(cupsd) as absent,
          Till(cupsd) as impatient):
        for till, fault in ((empty, "paper-out"), (absent, "unplugged"), (impatient, "paper-out")):
            till.printer.set(fault)
        jobs = [empty.submit(SHORT), absent.submit(SHORT)]
        assert impatient.submit(SHORT, "-o", "job-cancel-after=7").wait().state == "cancelled"
        empty.printer.clear("paper-out")
        absent.printer.clear("unplugged")
        completed(jobs[0]), completed(jobs[1])
        assert has_printed(empty.printer, SHORT) and has_printed(absent.printer, SHORT)


@pytest.mark.parametrize("victim", ["parent", "worker"])
def test_a_job_whose_backend_is_killed_is_printed_and_not_just_completed(scheduler, victim):
    with Till(scheduler) as till:
        till.printer.set("paper-out")
        job = till.submit(SHORT)
        till.wait_for("media-empty")
        pid = int(re.search(r"Started backend \S+ \(PID (\d+)", job.log)[1])
        if victim == "worker":
            pid = int(Path(f"/proc/{pid}/task/{pid}/children").read_text())
        os.kill(pid, signal.SIGKILL)
        wait_until(lambda: job.log.count("Started backend") == 2, "a second attempt")
        assert job.state != "completed"
        till.printer.clear("paper-out")
        completed(job)
        assert has_printed(till.printer, SHORT)


def test_a_job_that_cupsd_runs_again_is_marked_and_opens_no_drawer(scheduler):
    with Till(scheduler) as till:
        job = till.print(SHORT, "-o", "CashDrawer=Drawer1After")
        scheduler.run("lp", "-i", job.id, "-H", "restart")
        till.printer.wait_for("piece", 2)
        completed(job)
        first, second = pieces(till.printer)
        assert SHORT.is_whole_in(first) and SHORT.is_reprinted_in(second)
        assert len(till.printer.paper().of("drawer")) == 1


def test_a_job_of_several_files_survives_a_break_before_its_last_file(scheduler, tmp_path):
    """The second file is too long for the pipe, so cupsd has not begun the third."""
    receipts = [Receipt(40, seed=1), Receipt(3000, seed=2), Receipt(40, seed=3)]
    paths = [tmp_path / str(number) for number in range(3)]
    for path, receipt in zip(paths, receipts):
        path.write_bytes(receipt.document)
    with Till(scheduler) as till:
        till.printer.set("unplugged", after=5000)
        job = scheduler.submit(till.queue, paths[2], *paths[:2])
        till.wait_for("offline-report")
        till.printer.clear("unplugged")
        completed(job)
        *_, one, two, three = pieces(till.printer)
        assert receipts[0].is_reprinted_in(one) and receipts[1].is_reprinted_in(two)
        assert receipts[2].is_whole_in(three)


def test_a_power_cut_between_two_files_costs_no_reprint(tmp_path):
    with Simulator(tmp_path / "printer") as printer, Backend(tmp_path, printer.uri) as backend:
        backend.stdin.write(RAW_RECEIPT + b"\x1b@")
        wait_until(lambda: b"\x1dr" in printer.executed().partition(b"Thank")[2], "a confirmation")
        asked = len(printer.received())
        wait_until(lambda: len(printer.received()) > asked + 6, "the backend to have read it")
        printer.set("power-off")
        backend.wait_for_reason("offline-report")
        printer.clear("power-off")
        assert backend.finish(b"\x1b@Second\n\x1dVB\x18") == OK
        assert printer.paper().text == ["Thank you", "Second"]
