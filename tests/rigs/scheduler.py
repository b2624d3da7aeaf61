"""A private cupsd with the driver in it, used through lp and lpadmin as a user would."""
import itertools
import os
import re
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import cups

from rigs import build

STATES = {3: "pending", 4: "held", 5: "processing", 6: "stopped", 7: "cancelled", 8: "aborted",
          9: "completed"}


def wait_until(condition, what, seconds=120):
    """Returns the first true value of condition()."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"timed out waiting for {what}"
        time.sleep(0.02)
    return value


class Job:
    def __init__(self, scheduler, number, log_start=0):
        self.scheduler = scheduler
        self.id = number
        self.log_start = log_start

    @property
    def attributes(self):
        return self.scheduler.connect().getJobAttributes(self.id)

    @property
    def state(self):
        return STATES[self.attributes["job-state"]]

    def wait(self):
        wait_until(lambda: self.state not in ("pending", "processing"), f"job {self.id}")
        assert "Sanitizer" not in self.log and "runtime error" not in self.log, self.log
        return self

    @property
    def printed(self):
        """The bytes that reached a capture:/ queue."""
        path = self.scheduler.root / "printed" / str(self.id)
        return path.read_bytes() if path.exists() else b""

    @property
    def log(self):
        """The job's lines in error_log, each starting with its level: E, W, I or D."""
        with open(self.scheduler.root / "log" / "error_log", "rb") as file:
            file.seek(self.log_start)
            text = file.read().decode(errors="replace")
        lines = re.findall(rf"^(\w) \[[^]]*\] \[Job {self.id}\] (.*)$", text, re.MULTILINE)
        return "\n".join(f"{level} {line}" for level, line in lines)

    @property
    def filters(self):
        """Those that did the work, whether the scheduler or filetoescpos started them."""
        started = re.findall(r"Started filter \S*/(\S+)", self.log)
        return [name for name in started if name != "filetoescpos"]


class Scheduler:
    """Use in a with statement. Each argument is a further line for cupsd.conf.
    prepare(root) may add files to its folder before it starts."""

    def __init__(self, *config, driver=build.BUILD, prepare=None):
        self.config, self.driver, self.prepare = config, driver, prepare
        self.numbers = itertools.count(1)

    def __enter__(self):
        build.tool("cupsd")
        self.root = Path(tempfile.mkdtemp(prefix="cupsd-"))
        self.socket = str(self.root / "socket")
        self.env = dict(os.environ, CUPS_SERVER=self.socket, HOME=str(self.root), LC_ALL="C")
        if self.prepare:
            self.prepare(self.root)
        self.process = subprocess.Popen(
            [build.SOURCE / "scripts" / "private-cupsd", self.driver, self.root, *self.config])
        wait_until(self.is_listening, "cupsd to start")
        return self

    def __exit__(self, *exception):
        self.process.terminate()
        self.process.wait()
        shutil.rmtree(self.root)

    def is_listening(self):
        assert self.process.poll() is None, "cupsd did not start"
        return os.path.exists(self.socket)

    def connect(self):
        cups.setServer(self.socket)
        return cups.Connection(host=self.socket)

    def run(self, program, *args, input=b"", check=True):
        """Runs a CUPS client and returns what it printed."""
        result = subprocess.run([build.tool(program), *map(str, args)], env=self.env, input=input,
                                capture_output=True, timeout=120)
        assert result.returncode == 0 or not check, result.stderr.decode()
        return result.stdout.decode()

    def add_queue(self, model, *defaults, uri="capture:/"):
        """Makes a new queue, with OPTION=VALUE defaults, and returns its name."""
        name = f"{model}-{next(self.numbers)}"
        options = [word for default in defaults for word in ("-o", default)]
        self.run("lpadmin", "-p", name, "-E", "-v", uri, "-P", build.ppd(model), *options)
        return name

    def submit(self, queue, document, *lp_args):
        """Sends a Path, or bytes on standard input, with lp. Does not wait."""
        log_start = (self.root / "log" / "error_log").stat().st_size
        if isinstance(document, bytes):
            reply = self.run("lp", "-d", queue, *lp_args, input=document)
        else:
            reply = self.run("lp", "-d", queue, *lp_args, document)
        return Job(self, int(re.search(r"-(\d+) \(", reply).group(1)), log_start)

    def print(self, queue, document, *lp_args):
        """Submits a job that must complete."""
        job = self.submit(queue, document, *lp_args).wait()
        assert job.state == "completed", job.log
        return job
