"""Ten short jobs in a row through our backend and CUPS's own, on a real USB stack in QEMU."""
import subprocess
import tempfile
import time
from pathlib import Path

from rigs import build, measure
from rigs.guest import Guest
from rigs.scheduler import wait_until
from rigs.simulator import Simulator
from rigs.till import Receipt, has_printed
from rigs.usb_device import UsbDevice

JOBS = 10
RECEIPT = Receipt(rows=100)
SERVERBIN = subprocess.check_output(["cups-config", "--serverbin"], text=True).strip()
BACKENDS = {"escpos": build.BUILD / "backend" / "escpos", "usb": Path(SERVERBIN, "backend", "usb")}
URIS = {"escpos": "escpos://usb/0aa7:0306", "usb": "usb://Wincor/TH320?serial=1"}


def seconds(guest, backend):
    """The channels are open and idle, as they are under a scheduler."""
    started = time.monotonic()
    for _ in range(JOBS):
        status, log = guest.run(f"DEVICE_URI='{URIS[backend]}' PPD=/ppd CUPS_CACHEDIR=/tmp "
                                f"{backend} 1 user title 1 '' </job 3>/dev/null 4<>/tmp/side")
        assert status == 0, log
    return time.monotonic() - started


def rows(folder):
    files = {"job": build.run_filter("rastertoescpos", RECEIPT.document, "th320").stdout,
             "ppd": build.ppd("th320").read_bytes()}
    with (Simulator(folder, "th320") as printer, Guest(BACKENDS, files) as guest,
          UsbDevice(guest.usb_sockets["1"], printer.address, serial="1",
                    device_id="MFG:Wincor;MDL:TH320;")):
        wait_until(lambda: guest.holds("[ -e /dev/usb/lp0 ]"), "the printer to appear")
        guest.run("mkfifo /tmp/side")
        ours, stock = seconds(guest, "escpos"), seconds(guest, "usb")
        assert has_printed(printer, *[RECEIPT] * 2 * JOBS)
    yield "Seconds with the escpos backend", ours, None
    yield "Seconds with the stock usb backend", stock, None
    yield "escpos / stock", ours / stock, 0.05


with tempfile.TemporaryDirectory() as scratch:
    measure.report("Ten short jobs over USB", rows(Path(scratch)))
