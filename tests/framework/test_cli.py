import json
import os
import pty
import signal
import subprocess

import pytest

from support import ILSKIT, run_process

SOLVE = ("solve", "kplex", "hamming6-4", "--iterations", 100)


def test_json_has_the_promised_keys(cli):
    result = cli(*SOLVE, "-k", 3, "--seed", 5, "--json").json()
    promised = "objective solution verified bound optimal seed algorithm version load_seconds "
    promised += "seconds seconds_to_best iterations moves stop_reason backend instance actions"
    assert set(promised.split()) <= set(result)
    assert (result["instance"]["vertices"], result["instance"]["edges"]) == (64, 704)
    assert (result["seed"], result["problem"]["k"]) == (5, 3)


def test_overrides_apply_in_any_order(cli):
    done = cli(*SOLVE, "--set", "selector.c=1.5", "--set", "selector=ucb", "--json")
    selector = done.json()["algorithm"]["selector"]
    assert (selector["name"], selector["c"]) == ("ucb", 1.5)


def test_an_algorithm_file_extends_a_preset(cli, tmp_path):
    path = tmp_path / "mine.yaml"
    path.write_text("preset: bls-rnd\nselector: {name: epsilon-greedy, epsilon: 5e-1}\n", "utf-16")
    algorithm = cli(*SOLVE, "--algorithm", path, "--json").json()["algorithm"]
    assert (algorithm["selector"]["epsilon"], algorithm["pool"]["name"]) == (0.5, "all")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("slove",), "did you mean 'solve'"),
        (("solve", "kplx", "keller4"), "did you mean 'kplex'"),
        (("solve", "kplex"), "required: instance"),
        (("solve", "kplex", "absent.clq"), "absent.clq: no such file"),
        (("solve", "kplex", "."), "is a directory"),
        ((*SOLVE, "-k", 0), "k must be at least 1"),
        ((*SOLVE, "-k", 2.5), "k must be a whole number"),
        ((*SOLVE, "--tme", 1), "did you mean '--time'"),
        ((*SOLVE, "--time", "nan"), "time must be a number"),
        ((*SOLVE, "--time", -1), "time must be at least 0"),
        ((*SOLVE, "--seed", 2**64), "seed must be at most"),
        ((*SOLVE, "--algorithm", "bls-rel"), "did you mean 'bls-rle'"),
        ((*SOLVE, "--set", "selector"), "SLOT=NAME"),
        ((*SOLVE, "--set", "selectr=ucb"), "did you mean 'selector'"),
        ((*SOLVE, "--set", "selector=sofmax"), "did you mean 'softmax'"),
        ((*SOLVE, "--set", "selector={name: softmax, temp: 1}"), "did you mean 'temperature'"),
        ((*SOLVE, "--set", "selector={name: softmax, temperature: 0}"), "must be at least"),
        ((*SOLVE, "--plugin", "absent.py"), "no such plugin file"),
    ],
)
def test_bad_input_names_its_cause(refusal, arguments, message):
    assert message in refusal(*arguments)


def test_verify(cli, refusal, tmp_path):
    path = tmp_path / "result.json"
    result = cli(*SOLVE, "-k", 3, "--json").json()

    def verify(*flags, **changes):
        path.write_text(json.dumps({**result, **changes}))
        return cli("verify", "kplex", "hamming6-4", path, *flags)

    assert verify().status == verify("-k", 3).status == 0
    assert verify("-k", 1).status == verify(objective=99).status == 1
    for solution in ([1, 1], [65], [0], [1.5], [True], [[1]], [None], "12", None):
        assert verify(solution=solution, objective=None).status == 1
    path.write_text("{")
    assert "not JSON" in refusal("verify", "kplex", "hamming6-4", path)


def test_plugins_lists_components_parameters_and_presets(cli):
    done = cli("plugins")
    assert all(word in done.out for word in ("kplex:", "ucb:", "temperature = 0.1", "bls-rnd:"))


def test_a_users_exception_keeps_its_traceback(tmp_path):
    plugin = tmp_path / "faulty.py"
    plugin.write_text(
        "import ilskit\n"
        "class Faulty(ilskit.Reward):\n"
        "    def score(self, outcome): raise ValueError('mine')\n"
        "@ilskit.hookimpl\n"
        "def ilskit_rewards(): return [Faulty]\n"
    )
    done = run_process("solve", "kplex", "keller4", "--plugin", plugin, "--set", "reward=faulty")
    assert done.returncode == 1
    assert 'faulty.py", line 3, in score' in done.stderr


def test_a_terminal_shows_progress_and_ctrl_c_prints_the_best():
    screen, terminal = pty.openpty()
    process = subprocess.Popen(
        [*ILSKIT, "solve", "kplex", "keller5", "--time", "60", "--json"],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env={**os.environ, "TERM": "xterm"},
    )
    os.close(terminal)
    shown = b""
    while b"moves" not in shown:
        shown += os.read(screen, 1024)
    process.send_signal(signal.SIGINT)
    result = json.loads(process.communicate()[0])
    os.close(screen)
    assert (process.returncode, result["stop_reason"]) == (130, "interrupted")
    assert len(result["solution"]) == result["objective"] > 20


LOGGING_REWARD = """
import ilskit

class Logged(ilskit.Reward):
    log = open("log", "w")

    def score(self, outcome):
        return self.log.write("x")

@ilskit.hookimpl
def ilskit_rewards():
    return [Logged]
"""


def test_a_file_that_a_plugin_leaves_open_is_written_out(tmp_path):
    (tmp_path / "logged.py").write_text(LOGGING_REWARD)
    options = "--iterations", 5, "--plugin", "logged.py", "--set", "reward=logged"
    assert run_process("solve", "kplex", "keller5", *options, cwd=tmp_path).returncode == 0
    assert (tmp_path / "log").read_text() == "xxxxx"
