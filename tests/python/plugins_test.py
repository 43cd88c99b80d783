"""Python files as a scenario's plugins, in the program and in the package."""

import os
import pathlib
import signal
import subprocess
import sys
import textwrap
import time

import pytest
from conftest import BUILD, several_workers

import skyglean

STUDY = "plugins: [mine.py]\npolicies: {mine: {}}\nreplications: 60\n"


def write_plugin(body, top="", folder="."):
    folder = pathlib.Path(folder)
    folder.mkdir(exist_ok=True)
    (folder / "study.yaml").write_text(STUDY)
    (folder / "mine.py").write_text(
        f"import skyglean\n{top}\n"
        '@skyglean.register("mine")\nclass Mine(skyglean.Policy):\n    """My own."""\n'
        '    wait = skyglean.Number("A wait", unit="s", default="2 s", range=(0, 60))\n'
        "    def plan(self, contact, schedule):\n" + textwrap.indent(body, " " * 8) + "\n"
    )


def frames(file="study.yaml", **options):
    table = skyglean.run(file, {"wakeup.probability": 1}, **options)
    return table.query("metric == 'frames_per_device' and scope == 'all'")["mean"].item()


@several_workers
def test_the_program_gives_the_same_bytes_on_any_number_of_workers(program):
    body = "print('hello')\nschedule.send_random_messages(min(numpy.random.randint(5), 1))"
    write_plugin(body, "import numpy")
    one, three = (program("run", "study.yaml", "--format", "csv", "--threads", n) for n in (1, 3))
    assert one.stdout == three.stdout
    assert "hello" in one.stderr and "hello" not in one.stdout
    delivery = skyglean.run("study.yaml").query("metric == 'delivery'")["mean"].iloc[0]
    assert f"mine,all,delivery,{delivery!r}," in one.stdout


def test_list_shows_the_parameters(program):
    write_plugin("pass")
    listed = program("list", "policy", "mine", "--plugin", "mine.py").stdout
    assert all(text in listed for text in ("My own", "wait", "2 s", "1 min", "A wait"))


def test_a_new_project_passes_its_tests_and_runs(program):
    program("new", "policy", "random", "--python")
    os.chdir("random")
    subprocess.run([sys.executable, "-m", "pytest", "-q"], check=True)
    assert "random" in program("run", "scenario.yaml", "--replications", 5).stdout
    bench = ("bench", "--plugin", "random_policy.py", "--policy", "random", "--replications", 2)
    assert "random" in program(*bench).stdout


@pytest.mark.parametrize(
    "top, message",
    [
        ("def f(:", "mine.py:2: SyntaxError"),
        ("import no_such_module", "mine.py:2: ModuleNotFoundError"),
        ("skyglean.register = lambda name: print", "registers nothing"),
        ("skyglean.run('study.yaml')", "__main__"),
    ],
)
def test_a_file_that_fails_is_a_mistake_in_the_input(program, top, message):
    write_plugin("pass", top)
    stderr = program("run", "study.yaml", status=2).stderr
    assert "study.yaml:1" in stderr and message in stderr


@pytest.mark.parametrize("within_method", [False, True])
def test_a_store_knows_the_modules_beside_the_file(program, within_method):
    send = "schedule.send_random_messages(min(helper.COUNT, contact.slots_left))"
    write_plugin(*(("import helper\n" + send,) if within_method else (send, "import helper")))
    pathlib.Path("helper.py").write_text("from deeper import COUNT\n")
    pathlib.Path("deeper.py").write_text("COUNT = 2\n")
    stored = ("run", "study.yaml", "--out", "store", "--no-report")
    program(*stored)
    pathlib.Path("unrelated.py").write_text("")
    assert "reused 60" in program(*stored).stderr
    pathlib.Path("deeper.py").write_text("COUNT = 3\n")
    assert "the policy plugin mine" in program(*stored, status=2).stderr


def test_the_package_sees_each_edit_and_tells_folders_apart():
    for folder, count in (("a", 1), ("b", 2), ("a", 3)):
        write_plugin("schedule.send_random_messages(helper.COUNT)", "import helper", folder)
        pathlib.Path(folder, "helper.py").write_text(f"COUNT = {count}\n")
        assert frames(f"{folder}/study.yaml") == count


@pytest.mark.parametrize(
    "death, message", [("os._exit(3)", "exited with status 3"), ("os.kill(os.getpid(), 9)", "KILL")]
)
@several_workers
def test_a_dead_worker_is_an_error(death, message):
    write_plugin(death, "import os")
    with pytest.raises(skyglean.Error, match=f"{message}.*seed 1, replication 0"):
        skyglean.run("study.yaml", threads=2)


def is_running(pid):
    try:
        return pathlib.Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def wait_until(condition):
    for _ in range(1200):
        if condition():
            return
        time.sleep(0.05)
    pytest.fail("it did not happen within a minute")


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGKILL])
@pytest.mark.parametrize(
    "command",
    [
        [BUILD / "bin" / "skyglean", "run", "study.yaml", "--threads", "2"],
        [sys.executable, "-c", "import skyglean; skyglean.run('study.yaml', threads=2)"],
    ],
)
@several_workers
def test_no_worker_outlives_a_run_that_is_stopped(command, sent):
    write_plugin("open(f'{os.getpid()}.pid', 'w')\nwhile True: time.sleep(0.01)", "import os, time")
    process = subprocess.Popen(
        command, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    )
    try:
        wait_until(lambda: len(list(pathlib.Path().glob("*.pid"))) == 2)
        process.send_signal(sent)
        assert process.wait(60) in (130, -sent)
    finally:
        process.kill()
    wait_until(lambda: not any(is_running(file.stem) for file in pathlib.Path().glob("*.pid")))


def test_ctrl_c_ends_a_script_whose_trace_never_returns():
    write_plugin("os.kill(os.getpid(), 2)\nwhile True: pass", "import os")
    script = "import signal, skyglean; signal.signal(2, signal.default_int_handler); "
    finished = subprocess.run([sys.executable, "-c", script + "skyglean.trace('study.yaml')"])
    assert finished.returncode == -signal.SIGINT
