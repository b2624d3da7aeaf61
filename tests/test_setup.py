"""escposctl setup, on a private cupsd. Discovery is tests/mock_attached.c."""
import gzip
import os
import subprocess
import tempfile
from pathlib import Path

import pytest

from rigs import build
from rigs.scheduler import Scheduler
from rigs.shop import queue_default
from rigs.simulator import Simulator

TH320 = "escpos://usb/0aa7:0306?serial=A1"
OTHER_TH320 = "escpos://usb/0aa7:0306?serial=B2"


@pytest.fixture(scope="module")
def own_scheduler():
    with Scheduler() as running:
        yield running


@pytest.fixture
def cupsd(own_scheduler):
    yield own_scheduler
    for name in queues(own_scheduler):
        own_scheduler.connect().deletePrinter(name)


@pytest.fixture
def folder(cupsd):
    """One that the backend, which does not run as root, can reach."""
    path = Path(tempfile.mkdtemp(dir=cupsd.root))
    path.chmod(0o755)
    return path


def set_up(cupsd, *args, attached=(), answers=None, status=0):
    """`attached` holds (URI, model, problem). With `answers`, it runs on a terminal."""
    env = cupsd.env | {"ATTACHED": "\n".join("\t".join(printer) for printer in attached)}
    keyboard, terminal = os.openpty()
    os.write(keyboard, (answers or "").encode() + b"\4")
    result = subprocess.run([build.BUILD / "escposctl-mock", "setup", *args], env=env, text=True,
                            stdin=subprocess.DEVNULL if answers is None else terminal,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=300)
    os.close(keyboard)
    os.close(terminal)
    assert result.returncode == status and "Sanitizer" not in result.stdout, result.stdout
    return result.stdout


def queues(cupsd):
    """Each queue's product name and URI."""
    return {name: (printer["printer-make-and-model"].split(",")[0], printer["device-uri"])
            for name, printer in cupsd.connect().getPrinters().items()}


@pytest.mark.parametrize("model, link, command", [("a776", "tcp", "RasterRow"),
                                                  ("b780", "pty", "Compact"),
                                                  ("a760", "tcp", "RasterRow")])
def test_a_uri_is_enough_for_a_first_receipt(cupsd, folder, model, link, command):
    with Simulator(folder, model, link) as printer:
        assert f"lp -d {model} " in set_up(cupsd, printer.uri)
        assert queues(cupsd) == {model: (f"CognitiveTPG {model.upper()}", printer.uri)}
        assert cupsd.connect().getPrinterAttributes(model)["printer-error-policy"] == "retry-job"
        assert queue_default(cupsd, model, "ImageCommand") == command
        cupsd.print(model, b"first\n")
        assert printer.paper().text == ["first"]


def test_a_second_run_keeps_the_queue_and_its_options_and_sends_nothing(cupsd, folder):
    with Simulator(folder, link="pty") as printer:
        set_up(cupsd, "-d", "till", "-o", "CashDrawer=Drawer1After", "--default", printer.uri)
        cupsd.run("lpadmin", "-p", "till", "-o", "ImageCommand=Column")
        cupsd.run("cupsdisable", "till")
        received = printer.received()
        slower = printer.uri.split("?")[0] + "?baud=19200"
        assert "Kept the queue till" in set_up(cupsd, slower)
        set_up(cupsd, attached=[(printer.uri, "", "")])
        assert queues(cupsd) == {"till": ("CognitiveTPG A776", slower)}
        assert queue_default(cupsd, "till", "CashDrawer") == "Drawer1After"
        assert queue_default(cupsd, "till", "ImageCommand") == "Column"
        assert "enabled" in cupsd.run("lpstat", "-p", "till")
        assert cupsd.connect().getDefault() == "till" and printer.received() == received


@pytest.mark.parametrize("fault, cause", [(None, "does not tell"), ("paper-out", "not answer"),
                                          ("unplugged", "Cannot reach")])
def test_a_printer_that_does_not_say_what_it_is_is_not_taken_as_generic(cupsd, folder, fault,
                                                                        cause):
    with Simulator(folder, "th320") as printer:
        if fault:
            printer.set(fault)
        said = set_up(cupsd, printer.uri, status=1)
        assert cause in said and "--model" in said and queues(cupsd) == {}
        set_up(cupsd, "-m", "th320", printer.uri)
        assert queues(cupsd) == {"th320": ("Wincor Nixdorf TH320", printer.uri)}


def test_on_a_terminal_it_asks_for_the_model_and_offers_the_self_test(cupsd, folder):
    with Simulator(folder, "generic58", "pty") as printer:
        said = set_up(cupsd, attached=[(printer.uri, "", "")], answers="y\nlaser\ngeneric58\n\n")
        assert said.count("Which model") == 2
        assert queue_default(cupsd, "generic58", "ImageCommand") == "GSv0"
        assert printer.paper().text[:2] == ["Self-test", "Generic ESC/POS 58 mm"]


def test_unattended_it_asks_nothing_and_prints_the_self_test_only_if_told(cupsd, folder):
    with Simulator(folder) as printer:
        assert "?" not in set_up(cupsd, "--yes", printer.uri, answers="y\n")
        assert printer.paper().pieces == []
        set_up(cupsd, "--selftest", printer.uri)
        assert printer.paper().text[0] == "Self-test"


@pytest.mark.parametrize("answers", [None, "\n"])
def test_an_unknown_serial_device_is_sent_nothing_without_a_yes(cupsd, folder, answers):
    with Simulator(folder, link="pty") as scale:
        assert "no printer" in set_up(cupsd, attached=[(scale.uri, "", "")], answers=answers,
                                      status=1)
        assert scale.received() == b"" and queues(cupsd) == {}


def test_each_attached_printer_gets_one_queue_or_its_reason(cupsd):
    generic = "escpos://usb/04b8:0202?port=1-1"
    attached = [(TH320, "th320", ""), ("escpos://usb/0aa7:0308?port=1-2", "th420", "Native mode."),
                (OTHER_TH320, "th320", ""), (generic, "generic80", ""),
                ("escpos://usb/05d9:0001?port=1-3", "generic80", "")]
    for _ in range(2):
        said = set_up(cupsd, attached=attached, status=1)
        assert "Native mode." in said and "--model MODEL 'escpos://usb/05d9" in said
        assert queues(cupsd) == {"th320": ("Wincor Nixdorf TH320", TH320),
                                 "th320-2": ("Wincor Nixdorf TH320", OTHER_TH320),
                                 "generic80": ("Generic ESC/POS 80 mm", generic)}
    assert "give the URI" in set_up(cupsd, "-d", "till", attached=attached, status=1)


def test_another_printers_queue_is_taken_over_only_on_request(cupsd):
    cupsd.run("lpadmin", "-p", "Till", "-v", "capture:/")
    assert "--replace" in set_up(cupsd, "-d", "till", TH320, status=1)
    assert queues(cupsd)["Till"][1] == "capture:/"
    set_up(cupsd, "-d", "till", "--replace", "-o", "Beep=After", TH320)
    set_up(cupsd, "-d", "till", "--replace", OTHER_TH320)
    assert queues(cupsd) == {"Till": ("Wincor Nixdorf TH320", OTHER_TH320)}
    assert queue_default(cupsd, "Till", "Beep") == "After"


def test_naming_another_model_corrects_the_queue(cupsd, folder):
    uri = f"escpos://serial{folder}/tty?baud=9600"
    set_up(cupsd, "-d", "till", "-m", "generic80", uri)
    set_up(cupsd, "-m", "th420", uri)
    assert queues(cupsd) == {"till": ("Wincor Nixdorf TH420", uri)}
    assert queue_default(cupsd, "till", "ImageCommand") == "Compact"


@pytest.mark.parametrize("args, status, cause", [
    ([], 1, "no printer"), (["usb://Wincor/TH320"], 2, "escpos://"),
    ([TH320 + "x" * 1024], 2, "longer"), (["-m", "a999", TH320], 2, "generic58"),
    (["-d", "my till", TH320], 2, "no space"), (["-d", "-x", TH320], 2, "begin with"),
    (["--dialect", "star", TH320], 2, "epson, native or auto"),
    (["-o", "Cutter=On", TH320], 1, 'no option "Cutter"'),
    (["-o", "Beep=Loud", TH320], 1, "None, Before, After"),
])
def test_a_mistake_is_named_and_makes_no_queue(cupsd, args, status, cause):
    assert cause in set_up(cupsd, *args, status=status) and queues(cupsd) == {}


def loopback_host():
    """An address of its own, since the usual ports are not ours to choose."""
    return f"127.{os.getpid() >> 16 & 63 | 64}.{os.getpid() >> 8 & 255}.{os.getpid() & 255 | 1}"


@pytest.mark.parametrize("form, port", [("{}", 9100), ("{}", 9001), ("socket://{}", 9001),
                                        ("socket://{}:9100/?snmp=false", 9100)])
def test_a_bare_address_is_tried_on_both_ports(cupsd, folder, form, port):
    host = loopback_host()
    with Simulator(folder, address=f"{host}:{port}"):
        set_up(cupsd, form.format(host))
    assert "Kept the queue" in set_up(cupsd, host)
    assert queues(cupsd) == {"a776": ("CognitiveTPG A776", f"escpos://tcp/{host}:{port}")}


def test_an_address_where_nothing_listens_makes_no_queue(cupsd):
    assert "port 9001 or 9100" in set_up(cupsd, "-m", "a776", loopback_host(), status=1)
    assert queues(cupsd) == {}


def test_the_baud_rate_is_found_with_nothing_printed_and_the_first_job_need_not_learn(cupsd,
                                                                                      folder):
    with Simulator(folder, "generic80", "pty", personality="epson-serial", baud=57600) as printer:
        assert "57600 baud" in set_up(cupsd, "-m", "generic80", printer.path)
        assert queues(cupsd)["generic80"][1] == printer.uri + "?baud=57600"
        assert "Phase: learn" not in cupsd.print("generic80", b"first\n").log
        assert printer.paper().text == ["first"]


@pytest.mark.parametrize("flags, answers, dialect, default", [
    (["--dialect", "epson"], None, "Epson", None), ([], "n\ny\n\n", "Epson", "th320"),
    ([], "n\nn\nn\n", "Native", None), ([], "n\n\ny\n", "Auto", "th320")])
def test_the_tills_dialect_and_the_default_queue_are_asked_for(cupsd, flags, answers, dialect,
                                                               default):
    set_up(cupsd, *flags, TH320, answers=answers)
    assert queue_default(cupsd, "th320", "RawDialect") == dialect
    assert cupsd.connect().getDefault() == default


def test_a_queue_of_the_first_release_gets_the_new_ppd_and_keeps_its_options(cupsd, folder):
    options = {"CashDrawer": "Drawer2After", "MaxGap": "5mm", "PageSize": "Custom.72x90mm"}
    old = folder / "old.ppd"
    old.write_bytes(gzip.decompress((build.SOURCE / "tests/release/ppd/th320.ppd.gz").read_bytes()))
    words = [word for option in options.items() for word in ("-o", "=".join(option))]
    cupsd.run("lpadmin", "-p", "till", "-v", TH320, "-P", old, *words, "-o", "copies-default=2")
    assert "up to date" in set_up(cupsd, "-o", "MaxGap=10mm", TH320)
    ppd = (cupsd.root / "etc/ppd/till.ppd").read_text(errors="replace")
    for name, value in (options | {"MaxGap": "10mm", "RawDialect": "Auto"}).items():
        assert f"*Default{name}: {value}\n" in ppd
    assert cupsd.connect().getPrinterAttributes("till")["copies-default"] == 2
    assert "up to date" not in set_up(cupsd, TH320)


def test_a_scheduler_that_refuses_is_reported():
    with Scheduler("<Location /admin>", "Order allow,deny", "Deny from all", "AuthType Basic",
                   "Require user nobody", "</Location>") as strict:
        assert "group lpadmin" in set_up(strict, TH320, status=1) and queues(strict) == {}
