"""The backend on a real kernel in QEMU: usbfs, usblp and a UART, with the virtual printer."""
import contextlib
import re
import shlex

import pytest

from rigs import build, usb_device
from rigs.guest import Guest
from rigs.scheduler import wait_until
from rigs.simulator import Simulator
from rigs.till import (OK, RAW_RECEIPT, RETRY_CURRENT, STOP, Receipt, has_begun_then_printed,
                       has_printed, pieces)
from rigs.usb_device import UsbDevice

pytestmark = pytest.mark.plain

RECEIPTS = {"short": Receipt(40, seed=1), "long": Receipt(700, seed=2)}
SHORT, LONG = RECEIPTS.values()
TH320 = "escpos://usb/0aa7:0306"
PORTS = ("1", "2.1", "2.2", "2.3")


class Host:
    """The guest, as a computer to plug printers into and run the backend on."""

    def __init__(self, guest, serial_printer):
        self.guest, self.serial_printer = guest, serial_printer

    @contextlib.contextmanager
    def plugged(self, port, printer=None, **device):
        folder = f"/sys/bus/usb/devices/1-{port}"
        with UsbDevice(self.guest.usb_sockets[port], printer and printer.address, **device) as usb:
            is_printer = usb.settings != usb_device.NATIVE
            wait_until(lambda: self.has_usblp(port) if is_printer
                       else self.guest.holds(f"[ -e {folder}:1.0 ]"), "the device to appear")
            yield usb
        wait_until(lambda: self.guest.holds(f"[ ! -e {folder} ]"), "the device to go")

    def has_usblp(self, port="1"):
        return self.guest.holds(f"ls /sys/bus/usb/drivers/usblp/1-{port}:*")

    def start(self, uri, job="short", cache="/tmp/cache", user=None, number=1):
        command = (f"env DEVICE_URI={shlex.quote(uri)} PPD=/th320.ppd CUPS_CACHEDIR={cache} "
                   f"escpos {number} user title 1 '' /{job}")
        if user:
            command = f"su {user} -c {shlex.quote(command)}"
        self.guest.run(f": >/tmp/log; {command} 2>/tmp/log &")

    def finish(self):
        return self.guest.run("wait $!")[0]

    def print(self, *args, **keywords):
        self.start(*args, **keywords)
        return self.finish()

    @property
    def log(self):
        return self.guest.run("cat /tmp/log")[1]

    def wait_for(self, words):
        wait_until(lambda: words in self.log, repr(words))

    def discover(self):
        """Class, make and model, description and device ID, by URI."""
        lines = map(shlex.split, self.guest.run("escpos")[1].splitlines())
        return {uri: (kind, *rest[:3]) for kind, uri, *rest in lines if kind != "network"}


@pytest.fixture(scope="module")
def booted(tmp_path_factory):
    files = {name: build.run_filter("rastertoescpos", receipt.document, "th320").stdout
             for name, receipt in RECEIPTS.items()}
    files.update({"th320.ppd": build.ppd("th320").read_bytes(), "text": RAW_RECEIPT})
    with Simulator(tmp_path_factory.mktemp("serial"), "th320") as printer:
        with Guest({"escpos": build.BUILD / "backend" / "escpos"}, files, PORTS,
                   printer.address) as guest:
            yield Host(guest, printer)


@pytest.fixture
def host(booted):
    booted.guest.run("rm -rf /tmp/cache /dev/serial; mkdir /tmp/cache")
    return booted


@pytest.fixture
def printer(tmp_path):
    with Simulator(tmp_path, "th320") as running:
        yield running


@pytest.mark.parametrize("device", [{}, {"settings": usb_device.COMPOSITE}, {"empty_reads": True}],
                         ids=["plain", "composite", "empty-reads"])
def test_a_job_is_confirmed_and_usblp_gets_the_printer_back(host, printer, device):
    with host.plugged("1", printer, **device) as usb:
        assert host.print(TH320) == OK, host.log
        assert has_printed(printer, SHORT) and "WARNING" not in host.log
        assert host.has_usblp() and usb.resets == 0


def test_a_printer_with_no_way_back_is_sent_the_job_alone(host, printer):
    with host.plugged("1", printer, settings=usb_device.ONE_WAY) as usb:
        assert host.print(TH320) == OK, host.log
        assert usb.received == build.run_filter("rastertoescpos", SHORT.document, "th320").stdout


def test_a_transfer_cut_short_by_a_halt_and_by_paper_out_loses_and_doubles_nothing(host, printer):
    with host.plugged("1", printer) as usb:
        usb.halt_at = 3000
        printer.set("paper-out", after_printing=10000)
        host.start(TH320, "long")
        host.wait_for("STATE: +media-empty")
        assert not host.has_usblp()
        printer.clear("paper-out")
        assert host.finish() == OK, host.log
        assert has_printed(printer, LONG) and usb.halts == 1


@pytest.mark.parametrize("signal", ["TERM", "KILL"])
def test_a_job_ended_by_a_signal_in_mid_transfer_does_not_spoil_the_next(host, printer, signal):
    with host.plugged("1", printer):
        printer.set("paper-out", after_printing=3000)
        host.start(TH320, "long")
        host.wait_for("STATE: +media-empty")
        host.guest.run(f"kill -{signal} $!")
        host.finish()
        assert host.has_usblp() or signal == "KILL"
        printer.clear("paper-out")
        assert host.print(TH320, number=2) == OK, host.log
        assert has_begun_then_printed(printer, LONG, SHORT) and host.has_usblp()


def test_a_job_is_tried_again_after_an_unplug_in_mid_command(host, printer):
    with host.plugged("1", printer) as usb:
        usb.unplug_at = 5000
        assert host.print(TH320, "long") == RETRY_CURRENT, host.log
    host.start(TH320, "long")
    host.wait_for("STATE: +offline-report")
    with UsbDevice(host.guest.usb_sockets["1"], printer.address):
        assert host.finish() == OK, host.log
    assert has_begun_then_printed(printer, LONG, LONG)


def test_discovery_names_the_ppd_and_leaves_other_printers_out(host):
    with (host.plugged("1", serial="A 1&2"),
          host.plugged("2.1", ids=(0x05d9, 0x1234), name="A776 Receipt"),
          host.plugged("2.2", ids=(0x0416, 0x5011), device_id="MFG:Any;CMD:ESC/POS;"),
          host.plugged("2.3", ids=(0x03f0, 0x0001), device_id="MFG:Any;CMD:PJL,PCL;")):
        found = host.discover()
    models = {f"{TH320}?serial=A%201%262": "th320", "escpos://usb/05d9:1234?port=1-2.1": "a776",
              "escpos://usb/0416:5011?port=1-2.2": "generic80"}
    assert found.keys() == models.keys()
    for uri, model in models.items():
        device_id = re.search(r'\*1284DeviceID: "(.*)"', build.ppd(model).read_text())[1]
        assert (found[uri][0], found[uri][3]) == ("direct", device_id)


@pytest.mark.parametrize("serials, choice", [(("A", "B"), "serial=B"), (("0", "0"), "port=1-2.1")])
def test_twins_are_told_apart_and_a_uri_that_fits_both_is_refused(host, printer, serials, choice):
    with (host.plugged("1", serial=serials[0]),
          host.plugged("2.1", printer, serial=serials[1])):
        assert f"{TH320}?{choice}" in host.discover()
        assert host.print(TH320) == STOP and "Add serial= or port=" in host.log
        assert host.print(f"{TH320}?{choice}") == OK and has_printed(printer, SHORT)


def test_the_only_printer_is_followed_to_another_port_but_a_twin_is_not(host, printer):
    with host.plugged("2.1", printer):
        assert host.print(f"{TH320}?port=1-1") == OK and has_printed(printer, SHORT)
        with host.plugged("2.2"):
            host.start(f"{TH320}?port=1-1")
            host.wait_for("Cannot find")
        host.guest.run("sleep 1; kill $!")
        assert host.finish() == RETRY_CURRENT and has_printed(printer, SHORT)


def test_an_epson_in_vendor_class_is_listed_and_printed_to(host, printer):
    with host.plugged("1", printer, ids=usb_device.EPSON_TM, settings=usb_device.NATIVE):
        assert list(host.discover()) == ["escpos://usb/04b8:0202?port=1-1"]
        assert host.print("escpos://usb/04b8:0202") == OK and has_printed(printer, SHORT)


def test_an_in_endpoint_that_keeps_halting_costs_no_reprint(host, printer):
    with host.plugged("1", printer) as usb:
        usb.read_halts = 10
        assert host.print(TH320) == OK and "job-media-progress=100" in host.log
        assert has_printed(printer, SHORT) and usb.read_halts == 0


def test_a_wincor_in_native_mode_is_listed_and_refused_with_the_remedy(host):
    with host.plugged("1", ids=(0x0aa7, 0x0307), settings=usb_device.NATIVE):
        assert "printer-class mode" in host.discover()[f"{TH320}?port=1-1"][2]
        assert host.print(TH320) == STOP and "printer-class mode" in host.log


def test_a_printer_that_is_forbidden_or_in_use_gets_a_message_with_the_remedy(host, printer):
    with host.plugged("1", printer):
        assert host.print(TH320, user="lp") == STOP
        assert re.search("ERROR: No permission .* 0744", host.log) and host.has_usblp()
        printer.set("paper-out")
        host.start(TH320, cache="/tmp")
        host.wait_for("STATE: +media-empty")
        host.guest.run("first=$!; mv /tmp/log /tmp/first")
        host.start(TH320)
        host.wait_for("Another program is using")
        printer.clear("paper-out")
        assert host.finish() == OK and host.guest.run("wait $first")[0] == OK
        assert has_printed(printer, SHORT, SHORT) and host.has_usblp()


def test_serial_ports_are_listed_by_name_and_not_written_to(host):
    host.guest.run("mkdir -p /dev/serial/by-id; cd /dev/serial/by-id; "
                   "ln -s ../../ttyS1 usb-TPG_A776-if00; ln -s ../../ttyS1 usb-FTDI-if00; cd /")
    before = host.serial_printer.state().received
    assert {uri: found[:2] for uri, found in host.discover().items()} == {
        "escpos://serial/dev/serial/by-id/usb-TPG_A776-if00?baud=115200":
            ("serial", "CognitiveTPG A776"),
        "escpos://serial/dev/serial/by-id/usb-FTDI-if00?baud=115200": ("serial", "Unknown")}
    assert host.serial_printer.state().received == before


@pytest.mark.parametrize("settings, flags", [
    ("", "115200 cs8 -parenb -cstopb -crtscts -ixon"),
    ("?baud=19200+parity=odd+stop=2+flow=hard", "19200 cs8 parenb parodd cstopb crtscts -ixon"),
    ("?baud=9600&bits=7&parity=even&flow=soft", "9600 cs7 parenb -parodd -crtscts -ixon")])
def test_a_uart_is_set_as_the_uri_says_and_then_put_back(host, settings, flags):
    printer = host.serial_printer
    before, count = host.guest.run("stty -aF /dev/ttyS1"), len(pieces(printer))
    printer.set("cover-open")
    host.start(f"escpos://serial/dev/ttyS1{settings}", "text")
    host.wait_for("STATE: +cover-open")
    raw = "-opost -icanon -echo -isig -icrnl -istrip -ixany -ixoff"
    assert set(f"{flags} {raw}".split()) <= set(host.guest.run("stty -aF /dev/ttyS1")[1].split())
    printer.clear("cover-open")
    assert host.finish() == OK, host.log
    assert [piece.text for piece in pieces(printer)[count:]] == [["Thank you"]]
    assert host.guest.run("stty -aF /dev/ttyS1") == before
