"""A live virtual printer, with faults to switch and paper to inspect."""
import subprocess
import threading
from pathlib import Path
from types import SimpleNamespace

from .build import BUILD
from .paper import Paper, printer_flags, read_events
from .scheduler import wait_until

PATIENCE = 120


class Simulator:
    """`link` is "tcp", "pty", or the path of a character device. A speed of 0 is instant.
    `personality` lists flags such as "clone slow"."""

    def __init__(self, folder, model="a776", link="tcp", buffer=4096, baud=0, speed=0,
                 xonxoff=False, paper="mono", width=None, gsv0=False, pictures=False,
                 address="127.0.0.1:0", personality=""):
        self.folder = Path(folder)
        self.folder.mkdir(parents=True, exist_ok=True)
        self.path = self.folder / "tty"
        ports = {"tcp": ["--tcp", address], "pty": ["--pty", self.path]}
        args = [BUILD / "escposctl", "simulate", *printer_flags(model, width, paper, gsv0),
                *ports.get(link, ["--device", link]), "--buffer", buffer, "--baud", baud,
                "--speed", speed, "--folder", folder, "--record", "--quiet"]
        args += ["--xonxoff"] * xonxoff + ["--no-pictures"] * (not pictures)
        args += [f"--{flag}" for flag in personality.split()]
        self._lock = threading.Lock()
        self._events, self._log_size = [], 0
        self.process = subprocess.Popen(list(map(str, args)), stdin=subprocess.PIPE,
                                        stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        self.uri = self.process.stdout.readline().strip()
        assert self.uri, self.process.communicate()[1]
        if link == "tcp":
            host, number = self.uri.rsplit("/", 1)[1].split(":")
            self.address = (host, int(number))

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.stop()

    def stop(self):
        if self.process.returncode is None:
            self.process.terminate()
            errors = self.process.communicate(timeout=PATIENCE)[1]
            assert self.process.returncode == 0, errors

    def order(self, line):
        """Returns the answer, once the order has had its effect."""
        with self._lock:
            print(line, file=self.process.stdin, flush=True)
            answer = self.process.stdout.readline().strip()
        assert answer.startswith("ok"), answer or self.process.stderr.read()
        return answer

    def set(self, fault, on=True, after=None, after_printing=None):
        """Switches a fault now, or once so many more bytes have arrived or been carried out."""
        when = "" if after is None else f" after {after}"
        when += "" if after_printing is None else f" after-printing {after_printing}"
        self.order(f"{fault} {'on' if on else 'off'}{when}")

    def clear(self, fault):
        self.set(fault, on=False)

    def cheque(self, line, status=0):
        self.order(f"cheque {status} {line}")

    def tear(self):
        """Makes a piece of the paper that has not been cut."""
        self.order("tear")

    def state(self):
        """Whether it is idle, and the counts of bytes received, executed and buffered."""
        pairs = (pair.split("=") for pair in self.order("state").split()[1:])
        return SimpleNamespace(**{name: int(value) for name, value in pairs})

    def wait_idle(self, received=0):
        """Waits until that many bytes in all have arrived, and it can do no more by itself."""
        wait_until(lambda: (now := self.state()).idle and now.received >= received, "idleness")

    def events(self):
        with self._lock, open(self.folder / "log.jsonl", "rb") as log:
            log.seek(self._log_size)
            lines = log.read().rpartition(b"\n")
            self._log_size += len(lines[0] + lines[1])
            self._events += read_events(lines[0].decode())
            return list(self._events)

    def wait_for(self, kind, count=1):
        """Waits until the log holds that many events of a kind, and returns the last of them."""
        found = wait_until(lambda: [e for e in self.events() if e.kind == kind][count - 1:], kind)
        return found[0]

    def paper(self):
        """All that it has finished so far, as a rigs.paper.Paper."""
        return Paper(self.events(), (self.folder / "dots.bin").read_bytes())

    def received(self):
        return (self.folder / "received.bin").read_bytes()

    def executed(self):
        return (self.folder / "executed.bin").read_bytes()
