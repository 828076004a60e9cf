"""What a real Jupyter kernel sends to its notebook. All these tests share one kernel."""

import ast
import base64
import io
import os
import re
import subprocess
import sys
from html.parser import HTMLParser
from types import SimpleNamespace

import pytest
from jupyter_client import KernelManager
from jupyter_client.kernelspec import KernelSpecManager
from PIL import Image

import ilskit
from ilskit import experiment

NASTY = r"<script>alert(1)</script> $x_1$ \(y\) &amp;"
SET_UP = f"""
import copy, json, pickle, sys
from dataclasses import replace
import yaml
import ilskit
from ilskit import experiment
from ilskit.display import notebook

NASTY = {NASTY!r}

def pace(delay, interval):
    notebook._DELAY, notebook._INTERVAL = delay, interval

def solve(**options):
    return ilskit.solve("kplex", "keller4", seed=1, **{{"moves": 5000, **options}})
"""


class Kernel:
    def __init__(self, folder):
        self.folder = folder
        self._manager = KernelManager(
            kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),  # This very Python.
            transport="ipc",
            connection_file=str(folder / "k.json"),
        )
        self._manager.start_kernel(cwd=folder, env={**os.environ, "IPYTHONDIR": str(folder)})
        self._client = self._manager.client()
        self._client.start_channels()
        self._client.wait_for_ready(200)

    def run(self, code, interrupt_at=None):
        """A cell's `outputs` as they would be saved, and all the `lines` that were ever live.

        With `interrupt_at`, the kernel is interrupted when a line first matches that pattern.
        """
        cell, live = SimpleNamespace(outputs=[], lines=[], error=None), {}

        def receive(message):
            nonlocal interrupt_at
            kind, content = message["msg_type"], message["content"]
            if kind == "stream":
                cell.outputs.append({content["name"]: content["text"]})
            elif kind == "error":
                cell.error = "\n".join(content["traceback"])
            elif kind == "clear_output":
                cell.outputs.clear()
                live.clear()
            elif kind in ("execute_result", "display_data"):
                cell.outputs.append(content["data"])
            if name := content.get("transient", {}).get("display_id"):
                if kind == "display_data":
                    live[name] = len(cell.outputs) - 1
                cell.outputs[live[name]] = content["data"]
                cell.lines.append(content["data"]["text/plain"])
                if interrupt_at and re.search(interrupt_at, cell.lines[-1]):
                    interrupt_at = self._manager.interrupt_kernel()

        expects_error = interrupt_at is not None
        self._client.execute_interactive(
            code, output_hook=receive, stop_on_error=False, timeout=200
        )
        assert (cell.error is not None) == expects_error, cell.error
        return cell

    def shown(self, code):
        (output,) = self.run(code).outputs
        return output

    def value(self, code):
        return ast.literal_eval(self.shown(code)["text/plain"])

    def close(self):
        self._client.stop_channels()
        self._manager.shutdown_kernel(now=True)


@pytest.fixture(scope="module")
def started(tmp_path_factory):
    kernel = Kernel(tmp_path_factory.mktemp("k"))
    try:
        kernel.run(SET_UP)
        yield kernel
    finally:
        kernel.close()


@pytest.fixture
def kernel(started):
    """Progress is off until a test sets its `pace`, so that none depends on the machine's speed."""
    started.run("pace(float('inf'), 0)")
    return started


class Page(HTMLParser):
    """The tags of some HTML, and its text, all of which must be hidden from MathJax."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.text, self._depth = set(), "", 0
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        if not self._depth:
            assert {"tex2jax_ignore", "mathjax_ignore"} <= set(dict(attributes)["class"].split())
        self.tags.add(tag)
        self._depth += tag == "div"

    def handle_endtag(self, tag):
        self._depth -= tag == "div"

    def handle_data(self, data):
        assert self._depth
        self.text += f"{data}\n"


def test_a_result_is_a_summary_in_which_users_text_stays_text(kernel):
    note, output = kernel.run(
        "def step(solution, rng): return solution\n"
        "result = ilskit.search(lambda rng: [NASTY] + [7] * 5000, len, operators=[step], moves=9)\n"
        "result = replace(result, actions=[result.actions[0]._replace(action=NASTY)])\n"
        "result.notes[:] = ['n' + NASTY]\n"
        "result.instance.update(source='s' + NASTY, notes=['i' + NASTY])\n"
        "result"
    ).outputs
    assert note["stderr"].startswith("note: the selector never had a choice")
    page = Page(output["text/html"])
    assert page.tags == {"div", "table", "thead", "tbody", "tr", "th", "td"}
    for text in ("5001 (verified)", "7 7 … (5,001 in all)", "stopped by moves"):
        assert text in page.text
    assert {NASTY, f"n{NASTY}", f"i{NASTY}", f"source s{NASTY}"} <= set(page.text.splitlines())
    assert len(output["text/html"]) < 5000
    assert output["text/plain"] == kernel.value("repr(result)")


def test_a_plot_is_one_image_with_or_without_pyplot(kernel):
    def check():
        before = kernel.value(settings)
        image = kernel.shown("figure = solve().plot(); figure")["image/png"]
        assert Image.open(io.BytesIO(base64.b64decode(image))).width > 900
        assert kernel.run("solve().plot();").outputs == []
        assert kernel.value(settings) == before

    settings = "repr(dict.items(matplotlib.rcParams)), 'matplotlib.pyplot' in sys.modules"
    assert not kernel.value(f"import matplotlib; {settings}")[1]
    check()
    kernel.run("%matplotlib inline")
    check()
    assert kernel.value("type(figure) is matplotlib.figure.Figure")
    assert not kernel.value("b'ilskit' in pickle.dumps(figure)")
    assert kernel.value("len(pickle.loads(pickle.dumps(figure)).axes)") == 2


def test_a_search_has_one_line_that_is_erased_and_changes_nothing(kernel):
    cell = kernel.run("pace(0, 0)\nfor _ in range(3): result = solve()")
    assert cell.outputs == [{"text/plain": ""}]
    assert cell.lines.count("") == 3
    assert re.fullmatch(r"best 15 after [\d.]+ s, 5,0\d\d moves", cell.lines[-2])
    alone = ilskit.solve("kplex", "keller4", seed=1, moves=5000)
    assert kernel.value("result.solution, result.moves") == (alone.solution, alone.moves)


@pytest.mark.parametrize("wait", [False, True])
def test_a_line_comes_back_after_the_cell_is_cleared(kernel, wait):
    kernel.run(
        "from IPython.display import clear_output\n"
        f"def clear(): clear_output({wait}); print('cleared')\n"
        "pace(0, 0)"
    )
    between = kernel.run("for _ in range(3): clear(); result = solve()")
    assert between.outputs == [{"stdout": "cleared\n"}, {"text/plain": ""}]
    assert between.lines.count("") == 3
    during = kernel.run(
        "line = notebook.LiveLine(); line.show('a'); clear(); line.show('a')\n"
        "clear(); line.erase(); line.leave('b', 1)"
    )
    assert during.lines == ["a", "a", "b"]


def test_a_line_waits_for_its_delay_and_its_interval(kernel):
    assert kernel.run("result = solve()").lines == []
    assert len(kernel.run("pace(0, float('inf')); result = solve(moves=300_000)").lines) == 2


@pytest.mark.parametrize(
    "code",
    [
        "seen = []; solve(progress=seen.append); assert seen",
        "import threading; t = threading.Thread(target=solve); t.start(); t.join()",
        "import multiprocessing\n"
        "def child(): sys.exit(notebook.in_cell())\n"
        "p = multiprocessing.get_context('fork').Process(target=child)\n"
        "p.start(); p.join(); assert p.exitcode == 0",
    ],
    ids=["own progress", "thread", "fork"],
)
def test_a_line_is_only_for_the_cell_itself(kernel, code):
    assert kernel.run(f"pace(0, 0)\n{code}").lines == []


def test_an_interrupted_search_says_how_to_keep_the_best(kernel):
    cell = kernel.run("pace(0, 1000); solve(moves=10**12)", interrupt_at="best")
    advice = re.search("To keep it, run: ([ -~]*)", cell.error)[1]
    assert kernel.value(f"{advice}; result.stop_reason, result.verified") == ("interrupted", True)
    assert cell.outputs == [{"text/plain": ""}]


def test_an_experiment_has_a_bar_and_resumes_after_an_interrupt(kernel):
    kernel.run(
        "import pathlib, time\n"
        "class Waiting(ilskit.Reward):\n"
        "    def score(self, outcome):\n"
        "        while not pathlib.Path('go').exists(): time.sleep(0.01)\n"
        "        return 0\n"
        "plan = {'name': NASTY, 'problem': 'kplex', 'instances': 'keller4', 'seeds': 1}\n"
        "plan['algorithms'] = {'a': 'adaptive', 'b': {'preset': 'adaptive', 'reward': Waiting}}\n"
        "plan['stop'] = {'iterations': 1}\n"
        "pace(0, 0)"
    )
    cell = kernel.run("experiment.run(plan, 'resumed')", interrupt_at="1 of 2 runs, .* left")
    assert "the same call resumes" in cell.error
    assert list(experiment.results(kernel.folder / "resumed").algorithm) == ["a"]
    (kernel.folder / "go").touch()
    cell = kernel.run("frame = experiment.run(plan, 'resumed')")
    (bar,) = cell.outputs
    assert Page(bar["text/html"]).tags == {"div", "progress"}
    assert f"{NASTY}: 2 of 2 runs after 0:" in Page(bar["text/html"]).text
    assert kernel.run("frame = experiment.run(plan, 'resumed')").outputs == []


def test_tuning_has_a_bar_in_place_of_a_line_for_each_trial(kernel):
    cell = kernel.run(
        "tuning = {'problem': 'kplex', 'train': 'keller4', 'test': 'hamming6-4', 'seeds': 1}\n"
        "tuning |= {'algorithm': {'selector': 'ucb'}, 'parameters': ['selector.c'], 'trials': 2}\n"
        "pace(0, 0); preset = experiment.tune(tuning | {'stop': {'iterations': 20}}, 'tuned')"
    )
    assert cell.lines[0].endswith(": 0 of 2 trials")
    trials, tests = (output["text/plain"] for output in cell.outputs)
    assert re.search("2 of 2 trials after .*; gain .*%, best .*%", trials)
    assert "2 of 2 runs" in tests


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    plan = {"name": NASTY, "problem": "kplex", "instances": "keller4", "seeds": 25}
    plan |= {"algorithms": {NASTY: "adaptive"}, "stop": {"moves": 10}}
    experiment.run(plan, folder := tmp_path_factory.mktemp("store"))
    return str(folder)


@pytest.mark.parametrize("format", ["html", "markdown", "text", "latex", "csv"])
def test_a_report_is_shown_and_is_still_its_text(kernel, store, format):
    output = kernel.shown(f"report = experiment.report({store!r}, {format!r}); report")
    text = kernel.value("plain = ''.join(report); plain")
    if format in ("html", "markdown"):
        page = Page(output["text/html"])
        assert page.text.splitlines().count(NASTY) > 2
        assert ("img" in page.tags) == (format == "html")
        assert not page.tags & {"script", "html", "meta", "title"}
        (style,) = re.findall("<style>\n(.*)</style>", output["text/html"], re.DOTALL)
        assert all(rule.startswith("div.ilskit-report ") for rule in style.splitlines())
        assert output["text/plain"] == experiment.report(store)
    elif format == "csv":
        assert output["text/plain"].splitlines() == [*text.splitlines()[:20], "… (6 more lines)"]
    else:
        assert output == {"text/plain": text}
    if format == "html":
        assert text.startswith("<!doctype html>")  # The ids in its images are random.
    else:
        assert text == experiment.report(store, format)
    assert kernel.value(
        "report == plain, repr(report) == repr(plain), "
        "[f([report]) == f([plain]) for f in (json.dumps, yaml.dump, yaml.safe_dump)], "
        "type(pickle.loads(pickle.dumps(report))) is type(copy.deepcopy(report)) is str"
    ) == (True, True, [True] * 3, True)


def test_a_script_gets_plain_text_and_no_ipython(store):
    script = (
        "import sys, ilskit\n"
        "ilskit.solve('kplex', 'keller4', moves=10)._repr_html_()\n"
        f"assert type(ilskit.experiment.report({store!r}, 'csv')) is str\n"
        "assert 'IPython' not in sys.modules"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
