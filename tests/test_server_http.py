"""escpos-server's /print and /status, its guards and limits, its flags and its systemd unit."""
import contextlib
import json
import re
import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import quote

import pytest

from rigs import build
from rigs.scheduler import wait_until
from rigs.server import EPOS_PATH, Counter, Server, envelope, receipt, receive

TILL = "https://pos.example.com"


@pytest.fixture
def counter(scheduler):
    with Counter(scheduler, "--allow-origin", "HTTPS://pos.example.com:443/") as running:
        yield running


def test_print_takes_any_file_with_options_and_answers_when_it_has_printed(counter):
    reply = counter.server.print("Tea 2.50\n", "copies=2&CashDrawer=Drawer1After&title=Order%207",
                                 Content_Type="application/x-www-form-urlencoded")
    assert counter.lines() == [["Tea 2.50"]] * 2 and len(counter.paper().of("drawer")) == 1
    assert (reply.http, reply.outcome, reply.success, reply.warnings) == (200, "printed", True, [])
    assert "Order 7" in counter.server.request("GET", "/").text
    picture = (build.SAMPLES / "wide-576x160.png").read_bytes()
    assert counter.server.print(picture).outcome == "printed" and len(counter.lines()) == 3
    assert counter.server.print("^Total | 9", Content_Type="text/x-receiptline").success
    assert " ".join(counter.lines()[3]).split() == ["Total", "9"]


def test_the_charset_of_a_text_is_its_encoding_unless_the_query_names_one(counter):
    for charset, query in ('"KOI8-R"', ""), ("utf-8", "TextEncoding=KOI8-R"):
        reply = counter.server.print("Чек".encode("koi8-r"), query,
                                     Content_Type=f"text/plain; charset={charset}")
        assert reply.success and reply.warnings == []
    assert counter.lines() == [["Чек"]] * 2


def test_print_tells_warnings_and_why_a_job_failed(counter):
    counter.printer.set("paper-low")
    warnings = counter.server.print("Tea\n", "page-set=nonsense").warnings
    assert ["nonsense" in warnings[0], "low" in warnings[1]] == [True, True]
    reply = counter.server.print(b"\x89PNG\r\n\x1a\n broken")
    assert (reply.http, reply.outcome, reply.success) == (422, "failed", False) and reply.message
    reply = counter.server.print("{}", Content_Type="application/x-unheard-of")
    assert (reply.http, reply.outcome, reply.job) == (415, "refused", None)
    counter.printer.set("paper-out")
    reply = counter.server.print("Coffee\n")
    assert (reply.http, reply.outcome) == (503, "fault") and "out of paper" in reply.message
    counter.wait_until_empty()


def test_a_job_that_cannot_be_confirmed_is_not_called_printed(scheduler):
    with Counter(scheduler, settings="?status=off") as counter:
        reply = counter.server.print("Tea\n")
        assert (reply.http, reply.outcome, reply.success) == (202, "unconfirmed", False)
        assert counter.server.epos("<pulse/>").success == "false"
        assert "--accept-unconfirmed" in counter.server.log


def test_the_query_chooses_nothing_but_job_options(counter):
    for query in ("requesting-user-name=root", "printer-uri=ipp://localhost/printers/other",
                  "job-hold-until=indefinite", "job-priority=100", "job-sheets=secret",
                  "notify-recipient-uri=mailto:a", "device-uri=file:/tmp/x", "copies=100000",
                  "CashDrawer=Sideways", "timeout=0", "media=" + quote("a CashDrawer=Drawer1After"),
                  "media=" + quote("a\nb"), "media=a%00b"):
        reply = counter.server.print("Tea\n", query)
        assert (reply.http, reply.outcome) == (400, "refused"), query
        assert query.split("=")[0] in reply.message
    assert counter.server.print("").http == 400
    assert counter.prints_only("Coffee")


def test_status_is_that_of_escposctl(counter):
    counter.printer.set("cover-open")
    shell = build.escposctl("status", "-d", counter.queue, "-t", 120, "--json", check=False,
                            env=counter.scheduler.env)
    assert counter.server.status() == json.loads(shell.stdout)
    assert counter.server.status()["cover"] == "open"


def test_a_foreign_origin_or_host_prints_nothing_and_the_log_names_the_flag(counter):
    server = counter.server
    origins = ["https://evil.example", "null", TILL + ".evil.example", "http://pos.example.com",
               "http://127.0.0.1:1"]
    rebound = f"evil.example:{server.http_port}"
    strangers = [{"Origin": origin} for origin in origins] + [
        {"Host": rebound, "Origin": f"http://{rebound}"}, {"Host": "127.0.0.1.evil.example"}]
    for headers in strangers:
        for method, path, body in [("POST", EPOS_PATH, envelope("<pulse/>")),
                                   ("POST", "/print", "Tea\n"), ("POST", "/test-print", ""),
                                   ("OPTIONS", "/print", None), ("GET", "/", None)]:
            reply = server.request(method, path, body, **headers)
            assert reply.status == 403 and "Access-Control-Allow-Origin" not in reply.headers
    assert "--allow-origin https://evil.example " in server.log
    assert "--allow-host evil.example " in server.log
    assert server.request("GET", "/test-print").status == 405
    assert counter.prints_only("Coffee") and counter.paper().of("drawer") == []


def test_an_allowed_origin_gets_its_cors_headers_and_its_own_needs_none(counter):
    asked = "content-type,if-modified-since,soapaction"
    reply = counter.server.request("OPTIONS", EPOS_PATH, Origin=TILL,
                                   Access_Control_Request_Method="POST",
                                   Access_Control_Request_Headers=asked)
    assert reply.status == 204 and "POST" in reply.headers["Access-Control-Allow-Methods"]
    assert [reply.headers[f"Access-Control-Allow-{name}"]
            for name in ("Origin", "Headers", "Private-Network")] == [TILL, asked, "true"]
    refusal = counter.server.request("POST", "/print?no=such", "Tea\n", Origin=TILL)
    assert refusal.headers["Access-Control-Allow-Origin"] == TILL
    for host in ("localhost:8080", "[::1]:8080", socket.gethostname()):
        reply = counter.server.request("GET", "/status", Host=host, Origin=f"http://{host}")
        assert reply.status == 200


def test_it_listens_on_loopback_and_can_be_limited_to_client_networks(scheduler):
    with Server(scheduler, scheduler.add_queue("a776"), "--allow-from", "127.0.0.4/30") as server:
        table = Path("/proc/net/tcp").read_text()
        for port in server.raw_port, server.http_port:
            assert re.findall(rf"(\w+):{port:04X} 0+:0000 0A", table) == ["0100007F"]
            with contextlib.suppress(ConnectionError), server.connect(port, "127.0.0.8") as client:
                assert receive(client, 1) == b""
        wait_until(lambda: server.log.count("--allow-from 127.0.0.8") == 2, "both refusals")
        with server.connect(source="127.0.0.7") as client:
            client.sendall(b"\x1dIB")
            assert receive(client, 7) == b"_EPSON\0"


def test_tls_with_the_users_certificate(scheduler, tmp_path):
    certificate, key = tmp_path / "cert.pem", tmp_path / "key.pem"
    subprocess.run([build.tool("openssl"), "req", "-x509", "-newkey", "ec", "-pkeyopt",
                    "ec_paramgen_curve:P-256", "-nodes", "-subj", "/CN=till", "-addext",
                    "subjectAltName=IP:127.0.0.1", "-out", certificate, "-keyout", key],
                   check=True, capture_output=True)
    with Counter(scheduler, "--tls-cert", certificate, "--tls-key", key) as counter:
        counter.server.certificate = certificate
        own = f"https://127.0.0.1:{counter.server.http_port}"
        assert counter.server.print("Tea\n", Origin=own).outcome == "printed"
        result = run_server(scheduler, "-d", counter.queue, "--http", "0", "--tls-cert", key,
                            "--tls-key", certificate)
        assert result.returncode == 1 and "PEM certificate" in result.stderr


def test_a_body_that_is_too_large_is_refused_whether_it_is_announced_or_not(counter):
    server = counter.server
    assert server.print(None, Content_Length=str(1 << 40)).http == 413
    assert server.print(bytes((16 << 20) + 1)).http == 413
    assert "16 MiB" in server.print(iter([bytes(1 << 20)] * 17)).message
    assert server.epos(" " * (8 << 20)).code == "RequestEntityTooLarge"
    assert counter.prints_only("Coffee")


def test_slow_clients_are_dropped_however_they_dribble(scheduler):
    with Server(scheduler, scheduler.add_queue("a776"), "--client-timeout", 1) as server:
        with server.connect(server.http_port) as headers, server.connect(server.http_port) as body:
            headers.sendall(b"GET / HTTP/1.1\r\nX: ")
            body.sendall(b"POST /print HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9999\r\n\r\n")

            def is_dropped(client):
                with contextlib.suppress(ConnectionError):
                    client.send(b"a")
                    return False
                return True

            wait_until(lambda: is_dropped(headers) & is_dropped(body), "both to be dropped")
        assert "too slowly" in server.log


def test_one_connection_too_many_is_told_so(scheduler):
    with Server(scheduler, scheduler.add_queue("a776"), "--client-timeout", 600) as server:
        with contextlib.ExitStack() as stack:
            for _ in range(64):
                stack.enter_context(server.connect(server.http_port))
            wait_until(lambda: server.request("GET", "/none").status == 503, "the refusal")
            assert server.epos("<pulse/>").code == "TooManyRequests"
        wait_until(lambda: server.request("GET", "/none").status == 404, "room")


def test_waiting_jobs_are_limited_and_cancelled_when_their_client_or_the_server_goes(scheduler):
    with Counter(scheduler, "--max-jobs", 1) as counter, ThreadPoolExecutor() as pool:
        def jobs():
            return scheduler.run("lpstat", "-o", counter.queue)

        counter.hold_new_jobs()
        with counter.server.connect(counter.server.http_port) as client:
            client.sendall(b"POST /print HTTP/1.0\r\nContent-Length: 4\r\n\r\nTea\n")
            wait_until(jobs, "the job")
            assert counter.server.print("Coffee\n").http == 429
            assert counter.server.epos("<pulse/>").code == "EX_SPOOLER"
        counter.server.wait_for_log("given up")
        assert not jobs()
        waiting = pool.submit(counter.server.print, receipt("Tea"))
        wait_until(jobs, "the job")
        counter.server.stop()
        assert waiting.result().outcome == "cancelled" and not jobs()


def run_server(scheduler, *flags):
    return subprocess.run([build.BUILD / "escpos-server", *flags], env=scheduler.env, text=True,
                          capture_output=True, timeout=120)


@pytest.mark.parametrize("flags, status, words", [
    ("--raw 0", 2, "--queue"), ("-d q", 2, "--raw, --http"), ("-d q --raw 65536", 2, "65535"),
    ("-d q --raw 0 --listen till", 2, "an address"), ("-d q --http 0 --tls-key k", 2, "together"),
    ("-d q --http 0 --allow-origin https://a.example/pos", 2, "a scheme"),
    ("-d q --raw 0 --allow-from 10.0.0.0/33", 2, "a network"), ("-d q --raw 0", 1, 'no queue "q"')])
def test_a_mistake_on_the_command_line_is_named(scheduler, flags, status, words):
    result = run_server(scheduler, *flags.split())
    assert result.returncode == status and words in result.stderr


@pytest.mark.plain
def test_systemd_finds_the_unit_valid_and_hardened(tmp_path):
    unit = tmp_path / "escpos-server@till.service"
    text = (build.BUILD / "server" / "escpos-server@.service").read_text()
    unit.write_text(re.sub(r"ExecStart=\S+", f"ExecStart={build.BUILD}/escpos-server", text))
    analyze = build.tool("systemd-analyze")
    verified = subprocess.run([analyze, "verify", "--man=no", unit], capture_output=True, text=True)
    assert verified.returncode == 0 and unit.name not in verified.stderr, verified.stderr
    subprocess.run([analyze, "security", "--offline=true", "--threshold=20", unit], check=True,
                   capture_output=True)
    assert "DynamicUser=yes" in text and "DefaultInstance" not in text
