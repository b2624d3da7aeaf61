"""scripts/check-includes finds what it is meant to."""
import subprocess

import pytest

from rigs import build

pytestmark = pytest.mark.plain


@pytest.mark.parametrize("files, fault", [
    ({"filter/a.c": "cupsjob/b.h", "cupsjob/b.c": "cupsjob/b.h", "cupsjob/b.h": "escpos/c.h"}, ""),
    ({"image/a.c": "image/b.h", "image/b.h": "image/c.h", "image/c.c": "image/a.h"}, "a circle"),
    ({"backend/a.c": "filter/b.h"}, "against the direction"),
    ({"escpos/a.h": "cupsjob/b.h"}, "against the direction"),
    ({"filter/typeset/a.c": "filter/text/b.h"}, "against the direction"),
    ({"virtual/simulator/a.c": "tools/b.h"}, "against the direction")])
def test_a_circle_or_a_backward_include_fails(tmp_path, files, fault):
    for name, header in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f'#include "{header}"\n')
    result = subprocess.run([build.SOURCE / "scripts" / "check-includes", tmp_path],
                            capture_output=True, text=True)
    assert result.returncode == bool(fault) and fault in result.stderr
