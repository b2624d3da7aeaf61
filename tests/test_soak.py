"""Many jobs through a real scheduler, to printers of every personality, with seeded mishaps.

A job that completes has printed whole, or says that it cannot be confirmed. No receipt is begun
twice without the mark, no job opens the drawer twice, the paper shows nothing but receipts, and a
job that is held up says why.

    ESCPOS_SOAK_JOBS=1000 ESCPOS_SOAK_SEED=1 pytest -s test_soak.py
"""
import collections
import os
import random
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from rigs.scheduler import wait_until
from rigs.till import MARK, Receipt, Till, backend_exits, below_mark, is_marked

JOBS = int(os.environ.get("ESCPOS_SOAK_JOBS", 55))
SEED = int(os.environ.get("ESCPOS_SOAK_SEED", 1))
ROW_BYTES = 72
NO_EXPLANATION = ("", "Printing", "The printer is ready.")
FAST_LINE = "?baud=230400&flow=soft"

# The most rows in a receipt, whether the printer can confirm, and the printer. Small buffers and
# slow links make the backend's writes come up short.
TILLS = [
    (600, True, {"model": "a776", "buffer": 512}),
    (600, True, {"model": "generic80", "baud": 4000000}),
    (600, True, {"model": "th320", "link": "pty", "baud": 2000000, "buffer": 1024}),
    (120, True, {"model": "b780", "link": "pty", "xonxoff": True, "settings": FAST_LINE}),
    (120, True, {"model": "generic80", "link": "pty", "personality": "epson-serial",
                 "baud": 230400, "settings": "?flow=soft"}),
    (600, True, {"model": "generic80", "personality": "clone"}),
    (600, True, {"model": "generic80", "personality": "no-gs-r"}),
    (120, True, {"model": "a760", "personality": "slow"}),
    (120, False, {"model": "generic80", "personality": "clone no-gs-r"}),
    (120, False, {"model": "generic80", "personality": "mute"}),
    (120, False, {"model": "generic80", "personality": "chatty"})]

# The fault, and whether the job is cancelled while it lasts.
MISHAPS = [(None, False), (None, False), (None, True), ("stalled", False), ("stalled", True),
           ("paper-out", False), ("paper-out", True), ("cover-open", False), ("knife-jam", False),
           ("unplugged", False), ("unplugged", True), ("power-off", False)]

Outcome = collections.namedtuple("Outcome", "receipt state fault pieces")


def ends_in_zeros(command):
    """An interrupted query is completed with only a few."""
    return bytes(16) in command or bytes(4) in command[:14]


def views(piece):
    return below_mark(piece) if is_marked(piece) else [piece]


def holds_whole(piece, receipt):
    """Whatever the white before the cut: it is halved where the printer is not sent GS P."""
    rows = len(receipt.dots)
    return piece.cut and any(np.array_equal(view.dots[:rows], receipt.dots)
                             and not view.dots[rows:].any() for view in views(piece))


class Shift:
    """One till's share of the jobs."""

    def __init__(self, till, most_rows, confirms, seed):
        self.till, self.printer = till, till.printer
        self.most_rows, self.confirms = most_rows, confirms
        self.random = random.Random(seed)
        self.counts = collections.Counter()
        self.outcomes = []

    def count_events(self, kind):
        return sum(event.kind == kind for event in self.printer.events())

    def clear(self, fault):
        if fault == "power-off" and self.printer.path.exists():
            # No printer is switched off and on between two status queries.
            self.till.wait_for("offline-report")
        self.printer.clear(fault)
        if fault == "knife-jam":
            self.printer.set("cover-open")
            self.printer.clear("cover-open")

    def await_message(self, job):
        def is_explained():
            message = self.till.attribute("printer-state-message")
            return message not in NO_EXPLANATION or job.state == "completed"

        wait_until(is_explained, f"a message for job {job.id}", seconds=30)
        self.counts["left waiting until it said why"] += 1

    def suffer(self, job, fault, cancelled, faults_before):
        if fault:
            wait_until(lambda: self.count_events("fault") > faults_before, fault)
            if self.random.random() < 0.2:
                self.await_message(job)
        time.sleep(self.random.choice([0, 0.01, 0.05, 0.3]))
        if cancelled:
            self.till.scheduler.run("cancel", job.id, check=False)  # it may have ended
            time.sleep(self.random.choice([0, 0, 0.05, 2]) if fault else 0)
        if fault:
            self.clear(fault)

    def run_job(self, fault, cancelled):
        receipt = Receipt(self.random.randrange(8, self.most_rows, 2), self.random.getrandbits(32))
        size = len(receipt.dots) * ROW_BYTES
        faults, pulses = self.count_events("fault"), self.count_events("drawer")
        if fault:
            self.printer.set(fault, after=self.random.randrange(1, self.random.choice([60, size,
                                                                                       size])))
        # A cancelled job's pulse could reach the drawer during the next job.
        drawer = "None" if cancelled else self.random.choice(["Drawer1Before", "Drawer1After"])
        job = self.till.submit(receipt, "-o", f"CashDrawer={drawer}")
        self.suffer(job, fault, cancelled, faults)
        state = job.wait().state
        assert state == "completed" or (cancelled and state == "cancelled"), job.log
        if state == "completed":
            said = job.attributes
            assert (said["job-media-progress"] == 100) == self.confirms, job.log
            assert self.confirms or "cannot be confirmed" in said["job-printer-state-message"]
        if not self.confirms:
            self.printer.wait_idle()
        self.outcomes.append(Outcome(receipt, state, fault, self.count_events("piece")))
        assert self.count_events("drawer") - pulses <= 1, job.log
        self.counts.update([state, f"with {fault or 'no fault'}"])
        self.counts["tried again"] += len(backend_exits(job)) > 1

    def judge_commands(self, paper):
        assert set(paper.kinds) <= {"cut", "discard", "drawer", "emptied", "fault", "text",
                                    "violation", "warning"}
        assert set(paper.text) <= {MARK}
        # Zeros may make a command that was cut short into one that the printer passes over.
        received = self.printer.received()
        assert [event for event in paper.of("violation") + paper.of("warning")
                if not ends_in_zeros(received[event.offset:event.offset + 32])] == []
        self.counts["commands voided by zeros"] += len(paper.garbage)

    def judge_completed(self, outcome, own_pieces):
        whole = [piece for piece in own_pieces if holds_whole(piece, outcome.receipt)]
        if not whole and not self.confirms and outcome.fault in ("unplugged", "power-off"):
            self.counts["lost, where the printer cannot tell"] += 1
            return
        assert whole and whole[-1] is own_pieces[-1], f"job {self.outcomes.index(outcome)}"
        self.counts["printed whole twice, with the mark"] += len(whole) > 1

    def judge(self):
        paper = self.printer.paper()
        self.judge_commands(paper)
        recent, unmarked, start = [], set(), 0
        for outcome in self.outcomes:
            recent = [*recent[-8:], outcome.receipt]
            for piece in paper.pieces[start:outcome.pieces]:
                begun = [one for one in recent if any(map(one.is_begun_in, views(piece)))]
                assert begun, f"garbage in a piece from {start} to {outcome.pieces}"
                if not is_marked(piece) and piece.dots.any(axis=1).sum() > 1:
                    assert begun[-1] not in unmarked, f"no mark, before piece {outcome.pieces}"
                    unmarked.add(begun[-1])
                self.counts["marked"] += is_marked(piece)
            if outcome.state == "completed":
                self.judge_completed(outcome, paper.pieces[start:outcome.pieces])
            start = outcome.pieces

    def run(self, mishaps):
        # The first job shows what the printer can do, and the last brings all paper out.
        for mishap in [(None, False), *mishaps, (None, False)]:
            self.run_job(*mishap)
        self.judge()
        return self.counts


def test_no_job_is_lost_doubled_or_garbled_whatever_the_printer_and_the_mishap(scheduler):
    mishaps = MISHAPS * (JOBS // len(MISHAPS) + 1)
    del mishaps[JOBS - 2 * len(TILLS):]
    random.Random(SEED).shuffle(mishaps)

    def work(number):
        most_rows, confirms, printer = TILLS[number]
        with Till(scheduler, **printer) as till:
            shift = Shift(till, most_rows, confirms, f"{SEED} {number}")
            return shift.run(mishaps[number::len(TILLS)])

    with ThreadPoolExecutor(len(TILLS)) as pool:
        counts = sum(pool.map(work, range(len(TILLS))), collections.Counter())
    print(*(f"\n{count:5} {what}" for what, count in sorted(counts.items())))
    assert counts["cancelled"] and counts["tried again"] and counts["marked"]
