"""Runs docs/python.md from top to bottom, as one script in an empty folder.

A `text` block after a `python` block is what that one prints. A block whose first line is a comment
with a file's name, such as `# once.py`, is saved under that name and not run. An `sh` block is run
if it starts with `skyglean`.
"""

import os
import pathlib
import re
import subprocess
import sys

from conftest import BUILD

PAGE = pathlib.Path(__file__).resolve().parents[2] / "docs" / "python.md"
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?", re.DOTALL | re.MULTILINE)
END_OF_BLOCK = "\f"


def script_and_outputs():
    script, outputs = "", []
    for language, code, shown in BLOCK.findall(PAGE.read_text()):
        if file := re.match(r"# (\S+\.\w+)\n", code):
            script += f"__import__('pathlib').Path({file[1]!r}).write_text({code!r})\n"
            continue
        if language == "sh" and code.startswith("skyglean"):
            code = f"__import__('subprocess').run(['bash', '-ec', {code!r}], check=True)\n"
        elif language != "python":
            continue
        script += f"{code}print(end={END_OF_BLOCK!r})\n"
        outputs.append(shown)
    return script, outputs


def test_the_examples_print_what_the_page_shows():
    script, outputs = script_and_outputs()
    pathlib.Path("page.py").write_text(script)
    environment = {
        **os.environ,
        "PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}",
        "MPLBACKEND": "agg",
    }
    finished = subprocess.run(
        [sys.executable, "-u", "page.py"], capture_output=True, text=True, env=environment
    )
    assert finished.returncode == 0, finished.stderr
    assert "SkygleanWarning" not in finished.stderr
    printed = finished.stdout.split(END_OF_BLOCK)[:-1]
    assert len(printed) == len(outputs) > 0
    for shown, actual in zip(outputs, printed):
        assert not shown or shown.split() == actual.split(), actual

    # MATLAB and R are not at hand, but the file and the columns that they use must be there.
    heading = pathlib.Path("orchard/summary.csv").read_text().partition("\n")[0]
    assert heading.startswith("uavs.scout.trajectory.slots,policy,scope,metric,mean,ci_low,ci_high")
