"""A queue with the escpos backend and a live virtual printer at its far end."""
import os
import re
import subprocess
import tempfile
from pathlib import Path
from types import SimpleNamespace

import numpy as np

from rigs import build, raster
from rigs.receipts import content, texture
from rigs.scheduler import wait_until
from rigs.simulator import Simulator

# From <cups/backend.h>.
OK, FAILED, HOLD, STOP, CANCEL, RETRY_CURRENT = 0, 1, 3, 4, 5, 7

RAW_RECEIPT = b"\x1b@Thank you\n\x1dVB\x18"
MARK = "*** REPRINT ***"


def is_marked(piece):
    return piece.text[:1] == [MARK]


def below_mark(piece):
    """The piece without its first line, for each pitch that a printer gives a line."""
    return [SimpleNamespace(cut=piece.cut, dots=piece.dots[rows:]) for rows in (27, 30)]


class Receipt:
    """Dots that no other seed gives, and a raster document of them."""

    def __init__(self, rows=40, seed=0):
        self.dots = texture(rows, 576, seed)
        self.document = raster.write(raster.bitmap(self.dots))

    def is_whole_in(self, piece):
        return piece.cut and np.array_equal(content(piece.dots), self.dots)

    def is_reprinted_in(self, piece):
        return is_marked(piece) and any(map(self.is_whole_in, below_mark(piece)))

    def is_begun_in(self, piece):
        """True if the paper has its first rows and then white. The last may be partly blank."""
        inked = np.flatnonzero(piece.dots.any(axis=1))
        rows = inked[-1] + 1 if inked.size else 1
        got, wanted = piece.dots[:rows].ravel(), self.dots[:rows].ravel()
        end = np.flatnonzero(got)[-1] + 1 if inked.size else 0
        return np.array_equal(got[:end], wanted[:end])


class Till:
    """Use in a with statement. `settings` end the device URI; the rest goes to the Simulator."""

    def __init__(self, scheduler, link="tcp", model="a776", settings="", **printer):
        folder = Path(tempfile.mkdtemp(dir=scheduler.root))
        folder.chmod(0o755)  # for the backend, which does not run as root
        self.scheduler = scheduler
        self.printer = Simulator(folder, model, link, **printer)
        self.queue = scheduler.add_queue(model, uri=self.printer.uri + settings)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.scheduler.run("lpadmin", "-x", self.queue)
        self.printer.stop()

    def submit(self, job, *lp_args):
        """Sends a Receipt, or bytes as a raw job."""
        if isinstance(job, Receipt):
            return self.scheduler.submit(self.queue, job.document, *lp_args)
        return self.scheduler.submit(self.queue, job, "-o", "raw", *lp_args)

    def print(self, job, *lp_args):
        return completed(self.submit(job, *lp_args))

    def cancel(self, job):
        """Returns once the backend has ended."""
        self.scheduler.run("cancel", job.id)
        wait_until(lambda: backend_exits(job), "the backend to end")

    def attribute(self, name):
        return self.scheduler.connect().getPrinterAttributes(self.queue)[name]

    @property
    def reasons(self):
        return {reason for reason in self.attribute("printer-state-reasons")
                if reason != "none" and not reason.startswith("cups-")}

    def wait_for(self, reason, words=""):
        wait_until(lambda: reason in self.reasons
                   and words in self.attribute("printer-state-message"), f"{reason} and {words!r}")


def pieces(printer):
    """The paper so far, on which there must be no garbage."""
    paper = printer.paper()
    assert paper.garbage == []
    return paper.pieces


def has_printed(printer, *receipts):
    found = pieces(printer)
    return len(found) == len(receipts) and all(map(Receipt.is_whole_in, receipts, found))


def has_begun_then_printed(printer, begun, whole):
    """A cut that a full printer could not acknowledge is made again, which gives a blank piece."""
    stub, *blank, last = pieces(printer)
    is_whole = whole.is_reprinted_in if whole is begun else whole.is_whole_in
    return (begun.is_begun_in(stub) and not begun.is_whole_in(stub) and is_whole(last)
            and [piece.dots.any() for piece in blank] in ([], [False]))


def completed(job):
    assert job.wait().state == "completed", job.log
    return job


def backend_exits(job):
    """How each run of the backend for this job has ended."""
    return re.findall(r"PID \d+ \(\S*/backend/escpos\) (.*)", job.log)


class Backend(subprocess.Popen):
    """The backend without a scheduler, on a Path or else on a pipe. It remembers in `folder`."""

    def __init__(self, folder, uri, path=None, model="a776", copies=1, env=(), options="",
                 **keywords):
        command = build.filter_command("backend/escpos", model, options, copies, path)
        command["env"].update(env, DEVICE_URI=uri, CUPS_CACHEDIR=str(folder))
        descriptor, self.log_path = tempfile.mkstemp(dir=folder)
        super().__init__(**command, stdin=subprocess.PIPE, stderr=descriptor, bufsize=0, **keywords)
        os.close(descriptor)

    def __exit__(self, *exception):
        self.kill()
        super().__exit__(*exception)

    @property
    def log(self):
        return Path(self.log_path).read_text(errors="replace")

    def wait_for(self, words):
        wait_until(lambda: words in self.log, repr(words))

    def wait_for_reason(self, reason):
        wait_until(lambda: re.search(rf"^STATE: \+.*{reason}", self.log, re.M), reason)

    def finish(self, data=b""):
        """Gives it the rest of the job, and returns its exit status."""
        self.communicate(data, timeout=120)
        assert "Sanitizer" not in self.log and "runtime error" not in self.log, self.log
        return self.returncode
