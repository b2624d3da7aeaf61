"""status, drawer, paper, logo, micr and selftest, through cupsd to the virtual printer."""
import os
import socket
import time
import uuid

import numpy as np
import pytest
from PIL import Image

from rigs import build
from rigs.paper import BLACK, COLOR
from rigs.scheduler import Job, Scheduler, wait_until
from rigs.shop import Shop, queue_default, shop_opener

open_shop = pytest.fixture(shop_opener)

WELL = {"state": "ready", "paper": "ok", "cover": "closed", "drawer": "closed", "fault": "none"}


@pytest.fixture
def shop(open_shop):
    return open_shop()


def actions(shop):
    return [kind for kind in shop.printer.paper().kinds if kind != "fault"]


@pytest.mark.parametrize("model", ["a776", "generic80"])
def test_status_shows_each_sensor_and_leaves_no_paper_and_no_job(open_shop, model):
    shop = open_shop(model)
    for fault, exit_status, news in [
        ("paper-low", 0, {"paper": "low"}),
        ("drawer-open", 0, {"drawer": "open"}),
        ("paper-out", 3, {"state": "attention", "paper": "out"}),
        ("cover-open", 3, {"state": "attention", "cover": "open"}),
        ("overheated", 3, {"state": "attention", "fault": "head"}),
        ("knife-jam", 3, {"state": "attention", "fault": "knife"}),
    ]:
        shop.printer.set(fault)
        code, report = shop.status()
        assert (code, {key: report[key] for key in WELL}) == (exit_status, WELL | news)
        shop.printer.clear(fault)
    assert actions(shop) == [] and shop.jobs("all") == []


def test_status_in_words_and_in_json(shop):
    assert shop.status() == (0, WELL | {"queue": shop.queue, "model": "a776", "message": None})
    shop.printer.set("paper-out")
    lines = shop.run("status", check=False).stdout.splitlines()
    assert "paper:   out" in lines and "Load a new roll" in lines[-1]


def test_status_does_not_queue_behind_a_receipt_that_waits_for_paper(shop):
    shop.printer.set("paper-out")
    job = shop.scheduler.submit(shop.queue, b"waiting\n")
    shop.wait_for("media-empty")
    code, report = shop.status()
    assert (code, report["state"], report["paper"]) == (3, "attention", "out")
    assert report["drawer"] is None
    shop.printer.clear("paper-out")
    assert job.wait().state == "completed" and shop.printer.paper().text == ["waiting"]


def test_an_earlier_answer_is_not_shown_once_the_printer_has_gone(shop):
    assert shop.status()[0] == 0
    shop.printer.set("unplugged")
    code, report = shop.status()
    assert (code, report["state"], report["paper"]) == (3, "offline", None)
    assert shop.jobs() == []


def test_a_one_way_link_gives_no_status_no_cheque_and_no_word_on_a_logo(open_shop):
    shop = open_shop(settings="?status=off")
    code, report = shop.status()
    assert (code, report["state"], report["paper"]) == (1, "unknown", None)
    assert "two-way" in shop.run("micr", check=False).stderr
    said = shop.run("logo", build.SAMPLES / "wide-576x160.png").stdout
    assert "is sent" in said and "is stored" not in said


def test_a_stopped_queue_is_said_to_be_so_and_gets_no_job(shop):
    shop.scheduler.run("cupsdisable", "-r", 'Gone "home"', shop.queue)
    code, report = shop.status()
    assert (code, report["state"], report["message"]) == (3, "stopped", 'Gone "home"')
    assert "cupsenable" in shop.run("drawer", check=False).stderr
    assert shop.jobs("all") == []


def test_cups_own_commands_work_from_lp(shop):
    shop.printer.set("paper-low")
    shop.scheduler.print(shop.queue, b"#CUPS-COMMAND\nPrintSelfTestPage\nReportStatus\n")
    assert shop.printer.paper().text[0] == "Self-test"
    assert shop.attribute("printer-state-reasons") == ["media-low-warning"]
    assert "paper low" in shop.attribute("printer-alert-description")


def test_selftest_takes_options_and_returns_when_the_page_is_out(shop):
    shop.run("selftest", "-o", "InputSlot=Slip")
    assert len(shop.printer.paper().forms) == 1


def test_the_drawer_opens_once_with_no_paper_whatever_the_queues_defaults(shop):
    shop.scheduler.run("lpadmin", "-p", shop.queue, "-o", "copies-default=2",
                       "-o", "job-sheets-default=standard", "-o", "CashDrawer=Drawer1After",
                       "-o", "job-hold-until-default=indefinite")
    shop.run("drawer", 2)
    assert actions(shop) == ["drawer"] and bytes.fromhex("1b7001") in shop.printer.executed()


def test_the_drawer_waits_for_the_receipt_before_it(open_shop):
    shop = open_shop(speed=100)
    shop.scheduler.submit(shop.queue, b"line\n" * 20)
    shop.run("drawer", "-t", 120)
    assert actions(shop) == ["text"] * 20 + ["cut", "drawer"]


@pytest.mark.parametrize("ending", ["timeout", "signal"])
def test_a_drawer_that_could_not_open_does_not_open_later(shop, ending):
    shop.printer.set("paper-out")
    drawer = shop.start("drawer", "-t", "1" if ending == "timeout" else "120")
    if ending == "signal":
        shop.wait_for("media-empty")
        drawer.terminate()
    assert "cancelled" in drawer.communicate()[1] and drawer.returncode == 1
    shop.printer.clear("paper-out")
    shop.scheduler.print(shop.queue, b"next\n")
    assert actions(shop) == ["text", "cut"]


def test_paper_writes_flash_once_and_sets_the_queue_to_match(shop):
    shop.run("paper", "blue")
    assert actions(shop) == ["nonvolatile"] and bytes.fromhex("1d8104") in shop.printer.executed()
    assert queue_default(shop.scheduler, shop.queue, "PaperColor") == "Blue"
    shop.scheduler.run("lpadmin", "-p", shop.queue, "-o", "ColorModel=RGB")
    shop.run("paper", "mono")
    assert queue_default(shop.scheduler, shop.queue, "PaperColor") == "Auto"
    assert queue_default(shop.scheduler, shop.queue, "ColorModel") == "Gray"


def two_colour_picture(path, width, height):
    picture = Image.new("RGB", (width, height))
    picture.paste("red", (0, 0, width // 2, height))
    picture.save(path)
    return path


@pytest.mark.parametrize("link", ["tcp", "pty"])
def test_a_stored_logo_heads_a_receipt_in_both_colours(open_shop, tmp_path, link):
    shop = open_shop(paper="red", link=link)
    picture = two_colour_picture(tmp_path / "logo.png", 160, 40)
    assert "is stored" in shop.run("logo", "--color", "-n", 3, picture).stdout
    assert actions(shop) == ["nonvolatile"]
    shop.scheduler.print(shop.queue, b"thanks\n", "-o", "Logo=3")
    row = [0] * 208 + [COLOR] * 80 + [BLACK] * 80 + [0] * 208
    assert np.array_equal(shop.printer.paper().dots[:40], [row] * 40)


@pytest.mark.plain
def test_a_logo_that_does_not_fit_fails_until_the_logos_are_erased(shop, tmp_path):
    picture = two_colour_picture(tmp_path / "logo.png", 576, 300)  # 43,776 bytes of 65,536
    shop.run("logo", "--color", picture)
    result = shop.run("logo", "--color", picture, check=False)
    assert result.returncode == 1 and "no room" in result.stderr and "--erase" in result.stderr
    assert shop.jobs() == []
    start = time.monotonic()
    shop.run("logo", "--erase")
    assert time.monotonic() - start >= 10  # for which the printer may be deaf
    assert "is stored" in shop.run("logo", "--color", picture).stdout


@pytest.mark.parametrize("size, cause", [(None, "No such file"), (0, "empty"),
                                         (8 << 20, "neither PNG nor JPEG"),
                                         ((8 << 20) + 1, "limit of 8 MiB")])
def test_a_file_that_is_no_logo_writes_nothing(shop, tmp_path, size, cause):
    if size is not None:
        (tmp_path / "logo").write_bytes(bytes(size))
    result = shop.run("logo", tmp_path / "logo", check=False)
    assert result.returncode == 1 and cause in result.stderr
    assert actions(shop) == [] and shop.jobs() == []


@pytest.mark.parametrize("model, link", [("a776", "tcp"), ("b780", "tcp"), ("th420", "pty")])
def test_a_cheque_is_awaited_read_and_handed_back(open_shop, model, link):
    shop = open_shop(model, link=link)
    shop.printer.cheque(")021000021) 12'34( 0567 &0000012500&")
    shop.printer.set("no-form")
    micr = shop.start("micr", "-t", "120")
    shop.wait_for("media-needed")
    shop.printer.clear("no-form")
    assert micr.communicate()[0] == "T021000021T 12-34U 0567 A0000012500A\n"
    assert micr.returncode == 0
    assert actions(shop) == ["slip-wait"] + ["eject"] * (model != "b780")  # it needs no command


@pytest.mark.parametrize("status, shown, cause", [(1, "T02?1T\n", "part of"), (2, "", "no cheque"),
                                                  (3, "", "jammed"), (4, "", "right way round")])
def test_a_bad_read_is_explained(shop, status, shown, cause):
    shop.printer.cheque(")02?1)", status)
    result = shop.run("micr", check=False)
    assert (result.returncode, result.stdout) == (3, shown) and cause in result.stderr


def test_after_no_cheque_came_the_next_receipt_prints_on_the_roll(shop):
    shop.printer.set("no-form")
    micr = shop.start("micr", "-t", "120")
    assert micr.stderr.readline() == "Insert the form.\n"
    micr.terminate()
    assert micr.communicate()[0] == "" and micr.returncode == 1
    shop.scheduler.print(shop.queue, b"cash\n")
    assert [(piece.station, piece.text) for piece in shop.printer.paper().pieces] == [
        ("receipt", ["cash"])]


def test_the_code_line_is_in_no_log_file_or_attribute_and_a_restart_reads_none():
    account = "7391028465"
    keep_everything = ["LogLevel debug2", "PreserveJobFiles Yes", "DirtyCleanInterval 0"]
    with Scheduler(*keep_everything) as scheduler, Shop(scheduler) as shop:
        shop.printer.cheque(f")021000021) {account}(")
        assert account in shop.run("micr", "--endorse", "-", input="Deposit\n").stdout
        shop.printer.cheque(f")021000012) {account}(")  # an error is logged for its check digit
        assert account in shop.run("micr", "--endorse", "-", input="Deposit\n", check=False).stdout
        assert account in shop.run("micr").stdout
        assert account not in repr([scheduler.connect().getPrinterAttributes(shop.queue),
                                    *map(scheduler.connect().getJobAttributes, [1, 2, 3])])
        scheduler.connect().restartJob(1)
        wait_until(lambda: "Nobody is waiting" in Job(scheduler, 1).log, "the refusal")
        assert shop.printer.executed().count(bytes.fromhex("1b7701")) == 3
        Job(scheduler, 1).wait()
        kept = b"".join(path.read_bytes() for path in scheduler.root.rglob("*")
                        if path.is_file() and not path.is_symlink())
        assert b"escpos.ReadCheque" in kept and account.encode() not in kept


@pytest.mark.parametrize("owner_differs", [False, True])
def test_a_cheque_is_read_only_for_the_user_that_the_job_names(owner_differs):
    name = uuid.uuid4().hex
    file = f"#CUPS-COMMAND\nescpos.ReadCheque {os.geteuid() + owner_differs} {name} {name}\n"
    with socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET) as listener:
        listener.bind(f"\0escposctl-cheque-{name}".ljust(108, "\0"))
        listener.listen()
        result = build.run_filter("commandtoescpos", file.encode(), check=False)
    assert result.stdout == bytes.fromhex("" if owner_differs else "1d4902")  # is there a reader?


@pytest.mark.parametrize("args", [["paper", "red"], ["logo", "--erase"], ["micr"], ["journal"]])
def test_a_generic_printer_is_not_sent_what_it_lacks(open_shop, args):
    shop = open_shop("generic80")
    result = shop.run(*args, check=False)
    assert result.returncode == 1 and "ESC/POS 80 mm" in result.stderr
    assert shop.jobs("all") == []


def test_the_queue_is_the_only_one_or_the_default_and_never_a_guess():
    with Scheduler() as scheduler:
        def drawer(*args):
            result = build.escposctl("drawer", "-t", 120, *args, check=False, env=scheduler.env)
            return result.stderr

        def last_queue():
            return scheduler.connect().getJobAttributes(
                max(scheduler.connect().getJobs("all")))["job-printer-uri"].rsplit("/", 1)[1]

        scheduler.run("lpadmin", "-p", "office", "-E", "-v", "capture:/")
        scheduler.run("lpadmin", "-d", "office")
        assert "escposctl setup" in drawer()
        first = scheduler.add_queue("a776")
        assert drawer() == "" and last_queue() == first
        second = scheduler.add_queue("generic58")
        assert f"{first}, {second}" in drawer()
        scheduler.run("lpadmin", "-d", second)
        assert drawer() == "" and last_queue() == second
        assert "does not use this driver" in drawer("-d", "office")
        assert "no queue" in drawer("-d", "missing")
    assert "cannot reach CUPS" in drawer()


@pytest.mark.parametrize("command", ["setup", "selftest", "status", "drawer", "paper", "logo",
                                     "micr", "info", "journal"])
def test_help_has_examples_and_fits_a_terminal(scheduler, command):
    text = build.escposctl(command, "--help", env=scheduler.env).stdout
    assert f"escposctl {command}" in text.split("Examples:")[1]
    assert max(map(len, text.splitlines())) <= 80


@pytest.mark.parametrize("args, cause", [
    (["drawer", "3"], "1 or 2"), (["drawer", "1", "2"], "too many"), (["paper"], "mono, red"),
    (["drawer", "--json"], "no option --json"), (["status", "-t", "0"], "from 1 to 3600"),
    (["status", "-d"], "needs a value"), (["logo"], "either"), (["logo", "-e", "x"], "either"),
    (["logo", "-e", "-n", "1"], "only erase all"), (["logo", "-n", "256", "x"], "0 to 255"),
    (["selftest", "-o", "Slip"], "NAME=VALUE"), (["selftest"] + ["-oa=b"] * 33, "at most 32"),
    (["journal", "purge"], "print or erase"), (["micr", "-o", "a=b"], "--endorse or --face"),
    (["micr", "--face", "a", "--face", "b"], "one file"),
])
def test_a_wrong_command_line_gives_status_2(scheduler, args, cause):
    result = build.escposctl(*args, check=False, env=scheduler.env)
    assert result.returncode == 2 and cause in result.stderr
