"""escpos/ and image/ on 32-bit ARM, under qemu-user."""
import re
import subprocess

import numpy as np
import pytest
from PIL import Image, ImageDraw

from rigs import build

pytestmark = pytest.mark.plain

# All but the picture decoders, which need other people's libraries.
SOURCES = [path for folder in ("escpos", "image") for path in (build.SOURCE / folder).glob("*.c")
           if not path.name.startswith("picture") or path.stem == "picture_signature"]
# Debian's C library for cross builds has no iconv modules, and so no code pages.
UNIT_TESTS = sorted(path for path in (build.SOURCE / "tests" / "unit").glob("test_*.c")
                    if not re.search(
                        r'#include "(cupsjob/|filter/|backend/|tools/|escpos/codepage)',
                        path.read_text()))
FLAGS = ["-O2", "-ftree-vectorize", "-fvect-cost-model=dynamic", "-march=armv7-a+simd", "-Wall",
         "-Wextra", "-Werror", "-D_GNU_SOURCE", "-I", build.SOURCE,
         "-I", build.SOURCE / "tests" / "arm"]


@pytest.fixture(scope="module")
def run_on_arm(tmp_path_factory):
    folder = tmp_path_factory.mktemp("arm")
    compiler = build.tool("arm-linux-gnueabihf-gcc")
    objects = [folder / f"{path.parent.name}-{path.stem}.o" for path in SOURCES]
    for source, target in zip(SOURCES, objects):
        subprocess.run([compiler, *FLAGS, "-c", source, "-o", target], check=True)

    def run(source, input=b""):
        program = folder / source.stem
        subprocess.run([compiler, *FLAGS, "-static", source, *objects, "-o", program], check=True)
        result = subprocess.run([build.tool("qemu-arm"), program], input=input, capture_output=True)
        assert result.returncode == 0, result.stdout[-1000:]
        return result.stdout
    return run


def mixed_page():
    """A colour ramp with noise, beside text and bars in several inks."""
    ramp = np.linspace([255, 255, 0], [0, 60, 255], 700) * np.linspace([[1]], [[0.2]], 300)
    noise = np.random.default_rng(0).normal(0, 12, ramp.shape)
    page = Image.fromarray(np.clip(ramp + noise, 0, 255).astype(np.uint8))
    draw = ImageDraw.Draw(page)
    draw.rectangle((0, 130, 700, 300), fill="white")
    for line, ink in enumerate(["black", "#777", "red", "blue", "#ccc"]):
        draw.text((10, 140 + 30 * line), "2 x Rye bread        7.20", fill=ink)
        draw.rectangle((400, 140 + 30 * line, 403 + 20 * line, 160 + 30 * line), fill=ink)
    return page.tobytes()


def test_the_unit_tests_pass_and_the_bytes_are_the_same_as_here(run_on_arm):
    assert len(UNIT_TESTS) >= 2
    for source in UNIT_TESTS:
        listed = source.read_text().count("cmocka_unit_test(")
        assert run_on_arm(source).count(b"passed: ") == listed
    here = subprocess.run(build.BUILD / "tests" / "arm" / "pipeline", input=mixed_page(),
                          capture_output=True, check=True).stdout
    assert len(here) > 500000
    assert run_on_arm(build.SOURCE / "tests" / "arm" / "pipeline.c", mixed_page()) == here
