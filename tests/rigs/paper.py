"""Printer bytes as paper and as commands, by way of the virtual printer."""
import json
import os
import subprocess
import tempfile
from pathlib import Path
from types import SimpleNamespace

import numpy as np
from PIL import Image

from .build import escposctl, tool

WHITE, BLACK, COLOR = 0, 1, 2


class Violation(AssertionError):
    """The model's guide does not allow the job."""


def read_events(lines):
    return [SimpleNamespace(**json.loads(line)) for line in lines.split("\n") if line]


class Piece:
    """A receipt or a form. Row 0 of `dots` is the first row printed or fed."""

    def __init__(self, event, planes, text):
        self.station, self.cut, self.text = event.station, bool(event.cut), text
        self.side, self._event, self._planes = event.side, event, planes

    @property
    def dots(self):
        width, inked = self._event.width, self._event.inked_rows
        planes = np.frombuffer(self._planes, np.uint8).reshape(inked, 2, (width + 7) // 8)
        black, color = planes[:, 0], planes[:, 1] & ~planes[:, 0]
        dots = np.zeros((self._event.rows, width), np.uint8)
        dots[:inked] = np.unpackbits(black, axis=1, count=width)
        if color.any():
            dots[:inked] += COLOR * np.unpackbits(color, axis=1, count=width)
        return dots


class Paper:
    """What came out of the printer, and what else it did."""

    def __init__(self, events, planes):
        self.pieces, self.events, self.modes = [], [], []
        text, start = {}, 0
        for event in events:
            if event.kind == "piece":
                end = start + event.inked_rows * 2 * ((event.width + 7) // 8)
                self.pieces.append(Piece(event, planes[start:end], text.pop(event.station, [])))
                start = end
            elif event.kind == "end":
                self.modes = [name for name, value in vars(event).items()
                              if value == 1 and name != "offset"]
            else:
                self.events.append(event)
                if event.kind == "text":
                    text.setdefault(event.station, []).append(event.text)

    def of(self, kind):
        return [event for event in self.events if event.kind == kind]

    @property
    def kinds(self):
        return [event.kind for event in self.events]

    @property
    def text(self):
        return [event.text for event in self.of("text")]

    @property
    def garbage(self):
        return [f"offset {event.offset}: {event.message}" for event in self.of("violation")]

    @property
    def receipts(self):
        return [piece.dots for piece in self.pieces if piece.station == "receipt"]

    @property
    def forms(self):
        return [piece.dots for piece in self.pieces if piece.station != "receipt"]

    @property
    def dots(self):
        assert len(self.pieces) == 1, f"there are {len(self.pieces)} pieces of paper, not one"
        return self.pieces[0].dots


def printer_flags(model, width, paper, gsv0):
    return ["-m", model, "-p", paper] + (["-w", width] if width else []) + ["--gsv0"] * gsv0


def _judge(command, folder, job, flags, lenient, *outputs):
    """A leak check would double the time of each call; fuzz_virtual looks for these leaks."""
    (folder / "job").write_bytes(job)
    result = escposctl(command, "--json", *flags, folder / "job", *outputs, check=False,
                       encoding="utf-8", env={"ASAN_OPTIONS": "detect_leaks=0", **os.environ})
    events = read_events(result.stdout) if result.returncode in (0, 1) else []
    faults = [event for event in events if event.kind in ("violation", "warning")]
    if result.returncode != 0 and not (lenient and any(e.kind == "violation" for e in faults)):
        raise Violation(result.stderr)
    if faults and not lenient:
        raise Violation(f"escposctl: offset {faults[0].offset}: {faults[0].message}")
    return events


def render(job, model="a776", width=None, paper="auto", gsv0=False, png=None, form=None,
           lenient=False):
    """The Paper that `job` gives; also a picture, if `png` names a file. `form` is a size such as
    "70x152". Raises Violation, for warnings too, unless `lenient`."""
    with tempfile.TemporaryDirectory() as name:
        dots = Path(name) / "dots"
        flags = printer_flags(model, width, paper, gsv0) + ["--dots", dots]
        flags += ["--form", form] if form else []
        events = _judge("render", Path(name), job, flags, lenient, *([png] if png else []))
        return Paper(events, dots.read_bytes())


def commands(job, model="a776", width=None, paper="auto", gsv0=False, lenient=False):
    """Each command's offset, code, name, classes, operands, data and raw. Raises Violation."""
    with tempfile.TemporaryDirectory() as name:
        found = _judge("dump", Path(name), job, printer_flags(model, width, paper, gsv0), lenient)
    found = [event for event in found if event.kind == "command"]
    for command in found:
        command.raw = bytes(job[command.offset:command.offset + command.length])
        rest = command.raw[len(command.code.split()):]
        command.operands = rest[:command.operand_count]
        command.data = rest[command.operand_count:][:command.data_size]
        command.classes = set(command.classes.split())
    return found


def scan(tmp_path, dots):
    """What zbar reads on a receipt's dots."""
    Image.fromarray(np.pad(dots == WHITE, 40, constant_values=True)).save(tmp_path / "code.png")
    return subprocess.run([tool("zbarimg"), "-q", "--raw", "--nodbus", tmp_path / "code.png"],
                          capture_output=True, text=True).stdout.splitlines()
