"""What `make install` lays down, and the manual pages and completion that go with it."""
import re
import shlex
import subprocess

import pytest

from rigs import build

pytestmark = pytest.mark.plain

COMMANDS = """setup list remove print selftest status drawer paper logo micr info journal preview
    render dump simulate""".split()
FILTERS = ["rastertoescpos", "pdftoroll", "imagetoroll", "texttoescpos", "commandtoescpos",
           "rawtoescpos", "filetoescpos"]


def output(*args):
    return subprocess.run(args, capture_output=True, text=True, check=True).stdout


def flags(command):
    return re.findall(r"(?m)^  (?:-\w,|   ) (--[\w-]+)", build.escposctl(command, "-h").stdout)


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Each installed file, by the last two parts of its path."""
    root = tmp_path_factory.mktemp("destdir")
    output("make", "-s", "-C", build.BUILD, "install", f"DESTDIR={root}")
    return {"/".join(path.parts[-2:]): path for path in root.rglob("*") if path.is_file()}


def test_every_part_is_installed(installed):
    assert set(installed) >= {
        "bin/escposctl", "backend/escpos", "mime/escpos.types", "mime/escpos.convs",
        "bin/escpos-server", "man8/escpos-server.8", "system/escpos-server@.service",
        "man1/escposctl.1", "completions/escposctl.bash", *(f"filter/{name}" for name in FILTERS),
        *(f"escpos/{model}.ppd" for model in build.MODELS)}


def test_the_backend_has_the_mode_that_makes_cups_run_it_as_root(installed):
    assert installed["backend/escpos"].stat().st_mode & 0o133 == 0o100


def test_rastertoescpos_links_only_libcups_and_libc():
    needed = re.findall(r"NEEDED.*\[(\w+)\.", output("readelf", "-d", build.BUILD / FILTERS[0]))
    assert sorted(needed) == ["libc", "libcups"]


@pytest.mark.parametrize("program", [*FILTERS, "backend/escpos", "escposctl", "escpos-server"])
def test_programs_are_hardened(program):
    facts = output("readelf", "-W", "--dynamic", "--segments", "--dyn-syms", build.BUILD / program)
    assert "BIND_NOW" in facts and "PIE" in facts and "GNU_RELRO" in facts
    assert "__stack_chk_fail" in facts and "printf_chk" in facts


@pytest.mark.parametrize("command", COMMANDS)
def test_the_manual_page_has_each_command_and_flag(command):
    page = (build.SOURCE / "man" / "escposctl.1").read_text().replace("\\-", "-")
    assert f".SS {command}" in page and flags(command)
    assert [flag for flag in flags(command) if flag not in page] == []


@pytest.mark.parametrize("command", [[], ["micr"], ["preview"]])
def test_help_is_a_command_too(command):
    assert build.escposctl("help", *command).stdout == build.escposctl(*command, "--help").stdout


def completions(*words):
    words = [str(build.BUILD / "escposctl"), *words]
    script = f""". /usr/share/bash-completion/bash_completion
        . {shlex.quote(str(build.SOURCE / "tools" / "escposctl.bash"))}
        COMP_WORDS=({shlex.join(words)}) COMP_CWORD={len(words) - 1}
        COMP_LINE=${{COMP_WORDS[*]}} COMP_POINT=${{#COMP_LINE}}
        _escposctl; echo "${{COMPREPLY[@]}}" """
    return output("bash", "-c", script).split()


@pytest.mark.parametrize("words, expected", [
    ([""], ["--help", "--version", "help", *COMMANDS]),
    (["help", "pr"], ["print", "preview"]),
    (["journal", "o"], ["on", "off"]),
    (["s"], ["setup", "selftest", "status", "simulate"]),
    (["setup", "--re"], ["--replace"]),
    (["simulate", "--no"], ["--no-pictures", "--no-gs-r"]),
    (["preview", "-m", ""], build.MODELS),
    (["paper", "-d", "till", "r"], ["red"])])
def test_bash_completes(words, expected):
    assert sorted(completions(*words)) == sorted(expected)
