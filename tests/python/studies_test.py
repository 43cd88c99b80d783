"""The commands as functions."""

import csv
import datetime
import io
import json
import math
import os
import pathlib
import shutil
import signal
import subprocess
import sys
import tarfile
import threading
import typing

import numpy
import pandas
import pytest
from conftest import BUILD
from matplotlib import pyplot

import skyglean

TESTS = pathlib.Path(__file__).resolve().parents[1]
STUDY = """
replications: 37
duration: 2 h
clusters:
  "007": {devices: 12, center: [300, 0], traffic: {type: poisson, period: 15 min}}
  NA: {devices: 7, center: [0, 500], traffic: {type: poisson, period: 40 min}}
uavs: {scout: {trajectory: {type: tour, every: 1 h}}}
policies: {baseline: {}, "2": {type: fountain, redundancy: 2}}
sweep: {radio.bands: [1, 3], wakeup.probability: [0.3, 1]}
"""
HOVER = {"policies": {"baseline": {}, "fountain": {}}, "replications": 50}


@pytest.fixture(autouse=True)
def study(in_empty_folder):
    pathlib.Path("study.yaml").write_text(STUDY)
    pathlib.Path("hover.yaml").write_text(json.dumps(HOVER))
    yield
    pyplot.close("all")


def assert_same_cells(table, text):
    """Compares with the standard library's reading, so that pandas does not check itself."""
    heading, *rows = csv.reader(io.StringIO(text))
    assert list(table.columns) == heading
    assert len(table) == len(rows) > 0
    for row, cells in zip(table.itertuples(index=False), rows):
        for value, cell in zip(row, cells):
            if cell == "":
                assert math.isnan(value)
            else:
                assert value == (cell if isinstance(value, str) else float(cell))


@pytest.mark.filterwarnings("ignore::skyglean.SkygleanWarning")
@pytest.mark.parametrize(
    "command, arguments",
    [
        ("run study.yaml --reference baseline --seed 9", dict(reference="baseline", seed=9)),
        ("run study.yaml --metrics delivery,latency_s", dict(metrics=("delivery", "latency_s"))),
        ("run hover.yaml --engine event", dict(engine="event")),
        ("run hover.yaml --set radio.bands=4", dict(set={"radio.bands": 4})),
        ("run hover.yaml --with-analysis", dict(with_analysis=True, threads=3)),
        ("run hover.yaml --precision 0.05", dict(precision=0.05)),
        ("analyze paper/density.yaml --model paper", dict(model="paper")),
        ("plan tours/fleet.yaml --point 2", dict(point=numpy.int64(2))),
        ("trace study.yaml --policy 2 --replication 5", dict(policy="2", replication=5)),
        ("trace study.yaml --point 3 --events wake,leg", dict(point=3, events=["wake", "leg"])),
        ("optimize hover.yaml --target 90% --max-slots 30", dict(target=0.9, max_slots=30)),
    ],
)
def test_the_numbers_are_the_commands(program, command, arguments):
    name, file, *_ = command.split()
    table = getattr(skyglean, name)(file, **arguments)
    assert_same_cells(table, program(*command.split(), "--format", "csv").stdout)


def test_bench_ranks_as_the_command_does(program):
    table = skyglean.bench("fountain", parameters={"field": 2}, replications=3)
    command = "bench --policy fountain --parameter field=2 --replications 3 --format csv"
    assert_same_cells(table, program(*command.split()).stdout)


def test_calibrate_finds_a_known_channel_in_a_table(program):
    random = numpy.random.default_rng(4)
    distance = random.uniform(30, 2000, 1500)
    rssi = -95 - 27 * numpy.log10(distance / 100) + random.normal(0, 4, len(distance))
    heard = rssi > -124
    log = pandas.DataFrame({"distance_m": distance, "received": heard, "Pegel": rssi})
    log.loc[~heard, "Pegel"] = None
    fit = skyglean.calibrate(log, columns={"rssi": "Pegel"}, out=pathlib.Path("site"))
    assert fit.attrs["exponent"] == pytest.approx(2.7, abs=0.15)
    assert fit.attrs["cannot_tell"]
    assert len(skyglean.run({**HOVER, "extend": "site/channel.yaml"})) > 0
    log.to_csv("log.csv", index=False)
    printed = program("calibrate", "log.csv", "--column", "rssi=Pegel", "--format", "csv").stdout
    assert_same_cells(fit, printed)


def test_names_stay_text_and_swept_numbers_are_numbers():
    table = skyglean.run("study.yaml")
    assert {"007", "NA"} <= set(table.scope) and set(table.policy) == {"baseline", "2"}
    assert (table["radio.bands"].dtype, table["wakeup.probability"].dtype) == (int, float)
    cases = {"cases": {"007": 1, "=1+1": 2, "NA": 3}}
    table = skyglean.run({**HOVER, "sweep": {"radio.bands": cases}})
    assert list(table["radio.bands"].unique()) == ["007", "=1+1", "NA"]


def test_a_dict_as_people_type_it_equals_the_file():
    pathlib.Path("my sites #1.csv").write_text("x,y\n0,0\n250,0\n")
    pathlib.Path("typed.yaml").write_text(
        """
        cluster_sites: {file: "my sites #1.csv", each: {devices: 6}}
        uavs: {scout: {trajectory: {type: tour, depot: [10, 20.5]}}}
        call: {acknowledgements: true}
        policies: {baseline: {}, fountain: {redundancy: 2}}
        sweep: {wakeup.probability: [0.1, 0.7], radio.bands: [1, 2]}
        replications: 20
        """
    )
    typed = {
        "cluster_sites": {"file": pathlib.Path("my sites #1.csv"), "each": {"devices": 6.0}},
        "uavs": {"scout": {"trajectory": {"type": "tour", "depot": (numpy.array(10), 20.5)}}},
        "call": {"acknowledgements": numpy.True_},
        "policies": {"baseline": {}, numpy.str_("fountain"): {"redundancy": numpy.uint8(2)}},
        "sweep": {
            "wakeup.probability": numpy.array([0.1, 0.7], numpy.float32),
            "radio.bands": range(1, 3),
        },
        "replications": 2e1,
    }
    expected = skyglean.run("typed.yaml")
    assert skyglean.run(typed).equals(expected)
    assert skyglean.run(HOVER, typed).equals(expected)
    assert "radio.bands" not in skyglean.run(typed, {"sweep": None})


@pytest.mark.parametrize("value", [{1, 2}, b"8", object(), 1j, math.nan, math.inf])
def test_a_value_that_makes_no_sense_is_refused_by_its_key(value):
    with pytest.raises(skyglean.InputError, match="^radio.bands: "):
        skyglean.run({**HOVER, "radio": {"bands": value}})


@pytest.mark.parametrize(
    "duration",
    [datetime.timedelta(minutes=1.5), pandas.Timedelta("90s"), numpy.timedelta64(9 * 10**10, "ns")],
)
def test_a_duration_keeps_its_unit(duration):
    legs = skyglean.trace(HOVER, {"uavs.scout.trajectory.duration": duration}, events="leg")
    assert legs.end_s.max() == pytest.approx(90, abs=0.4)  # in whole slots


def test_a_mistake_in_a_table_of_packets_names_no_file():
    with pytest.raises(skyglean.InputError, match="^the log: no header row names") as caught:
        skyglean.calibrate({"colour": ["red", "blue"]})
    assert caught.value.file is None


def test_the_annotations_can_be_evaluated():
    for name in "analyze bench calibrate load optimize plan run trace".split():
        assert typing.get_type_hints(getattr(skyglean, name))["return"] is pandas.DataFrame
    assert typing.get_type_hints(skyglean.plot)["return"] is pyplot.Axes


def test_errors_and_warnings_are_the_commands(program):
    with pytest.raises(skyglean.InputError) as caught:
        skyglean.run("hover.yaml", reference="absent")
    said = program("run", "hover.yaml", "--reference", "absent", status=2).stderr
    assert said == f"skyglean: error: {caught.value}\n" and caught.value.file is None

    with pytest.warns(skyglean.SkygleanWarning) as warned:
        skyglean.run("hover.yaml", precision=1e-9)
    said = program("run", "hover.yaml", "--precision", "1e-9").stderr
    assert said == "".join(f"skyglean: warning: {warning.message}\n" for warning in warned)
    assert warned[0].filename == __file__


@pytest.mark.parametrize("file", ["study.yaml", "hover.yaml"])
def test_the_weighted_mean_of_the_replications_is_the_runs(file):
    means = skyglean.run(file).query("metric != 'delivery_worst_cluster'")
    each = skyglean.run(file, per_replication=True, threads=3)
    assert each.equals(skyglean.run(file, per_replication=True, threads=1))
    keys = list(means.columns[:-4])
    sums = each.assign(amount=each.value * each.weight).groupby(keys, sort=False).sum()
    assert list(sums.index) == list(means.set_index(keys).index)
    numpy.testing.assert_allclose(sums.amount / sums.weight, means["mean"], rtol=1e-12)


def test_a_replication_is_the_one_that_trace_follows():
    each = skyglean.run(HOVER, per_replication=True, metrics="delivery")
    row = each.query("policy == 'fountain' and scope == 'all' and replication == 41").iloc[0]
    decoded = skyglean.trace(HOVER, policy="fountain", replication=41, events="decode")
    assert (row.value, row.weight) == (len(decoded) / 150, 150)


def test_replications_give_the_runs_warnings_whichever_metrics_are_kept():
    short = {
        "duration": "3 d",
        "clusters": {"field": {"devices": 4, "traffic": {"type": "poisson", "period": "1 h"}}},
        "uavs": {"scout": {"trajectory": {"type": "tour", "every": "1 d"}}},
        "sensor": {"max_frames": 22},
        "policies": {"baseline": {}, "tdma": {}},
    }
    with pytest.warns(skyglean.SkygleanWarning, match="frame budget") as of_means:
        skyglean.run(short, replications=20)
    with pytest.warns(skyglean.SkygleanWarning) as of_each:
        skyglean.run(short, replications=20, per_replication=True, metrics="delivery")
    assert [str(one.message) for one in of_each] == [str(one.message) for one in of_means]


def test_replications_that_cannot_be_kept_are_refused():
    with pytest.raises(skyglean.InputError, match="limit is 20000000; choose fewer"):
        skyglean.run(HOVER, per_replication=True, replications=10**9)
    with pytest.raises(skyglean.InputError, match="cannot be combined with out"):
        skyglean.run(HOVER, per_replication=True, out="results")
    with pytest.raises(skyglean.InputError, match="one replication does not have it"):
        skyglean.run(HOVER, per_replication=True, metrics="delivery_worst_cluster")


def test_the_program_and_the_package_share_a_store(program):
    table = skyglean.run("hover.yaml", out="results", report=False)
    said = program("run", "hover.yaml", "--out", "results", "--no-report").stderr
    assert "reused 100 stored replications and simulated 0" in said
    stored = skyglean.load("results")
    assert stored.equals(table)
    assert stored.attrs["provenance"]["version"] == skyglean.__version__


def test_a_store_of_release_1_1_opens_whole():
    with tarfile.open(TESTS / "compatibility/1.1/folders.tar.xz") as archive:
        archive.extractall()
    before = {file: file.read_bytes() for file in pathlib.Path("store").rglob("*.*")}
    assert_same_cells(skyglean.load("store"), pathlib.Path("report.csv").read_text())
    assert skyglean.plot("store").get_lines()
    assert before == {file: file.read_bytes() for file in pathlib.Path("store").rglob("*.*")}
    with pytest.raises(skyglean.InputError, match="skyglean merge"):
        skyglean.load("shard0")


def test_a_plot_has_a_line_for_each_policy_and_other_value():
    table = skyglean.run("study.yaml")
    axes = skyglean.plot(table, "latency_s", x="wakeup.probability", scope="NA")
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("wakeup.probability", "Latency (s), NA")
    lines = dict(zip((text.get_text() for text in axes.get_legend().texts), axes.get_lines()))
    rows = table.query("policy == '2' and scope == 'NA' and metric == 'latency_s'")
    expected = rows[rows["radio.bands"] == 3][["wakeup.probability", "mean"]]
    assert len(lines) == 4
    assert lines["2, radio.bands = 3"].get_xydata().tolist() == expected.to_numpy().tolist()
    with pytest.raises(skyglean.InputError, match="choose from .*delivery"):
        skyglean.plot(table, "delivry")
    with pytest.raises(skyglean.InputError, match="several rows for one case"):
        skyglean.plot(pandas.concat([table, table]))


def test_a_plot_of_differences_names_the_reference():
    axes = skyglean.plot(skyglean.run(HOVER, reference="baseline"), "delivery_difference")
    assert axes.get_xlabel() == "Delivery, difference from baseline"


def test_paths_that_are_swept_together_share_a_line():
    together = {"radio.bands": [1, 2, 4], "clusters.field.devices": [10, 20, 40]}
    axes = skyglean.plot(skyglean.run({**HOVER, "sweep": {"together": together}}))
    assert [list(line.get_xdata()) for line in axes.get_lines()] == [[1, 2, 4]] * 2


def test_a_plugin_that_was_built_again_is_not_mistaken_for_the_loaded_one():
    shutil.copy(BUILD / "tests/plugins/libevery_kind.so", "mine.so")
    skyglean.run(HOVER, plugins="mine.so")
    shutil.copy("mine.so", "new.so")
    os.utime("new.so", (0, 0))
    os.replace("new.so", "mine.so")
    with pytest.raises(skyglean.InputError, match="mine.so: .* has changed .* restart Python"):
        skyglean.run(HOVER, plugins="mine.so")


def test_runs_on_several_threads_do_not_mix():
    tables = {}
    threads = [
        threading.Thread(target=lambda s=seed: tables.update({s: skyglean.run(HOVER, seed=s)}))
        for seed in range(4)
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert all(tables[seed].equals(skyglean.run(HOVER, seed=seed)) for seed in range(4))


@pytest.mark.parametrize(
    "endless",
    [
        "run('hover.yaml', replications=10**9",
        "bench('fountain', replications=10**9",
        "optimize('hover.yaml', target=0.9, replications=10**9",
        "analyze('hover.yaml', {'sweep.clusters.field.devices': range(100, 40000)}",
    ],
)
def test_ctrl_c_ends_a_call_and_leaves_the_package_working(endless):
    """The progress line, which Python draws, also shows that the interpreter lock is free."""
    script = f"""
import signal, skyglean
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    skyglean.{endless}, progress=True)
except KeyboardInterrupt:
    print(set(skyglean.run('hover.yaml').replications))
"""
    pipes = dict(stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as child:
        try:
            assert child.stderr.read(1) == b"\r"
            child.send_signal(signal.SIGINT)
            printed, complaints = child.communicate(timeout=300)
        finally:
            child.kill()
    assert (printed, child.returncode) == (b"{50}\n", 0), complaints
