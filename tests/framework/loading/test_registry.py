import importlib.metadata

import pytest

import ilskit
from ilskit.loading.registry import registry
from support import scripted

pytestmark = pytest.mark.usefixtures("own_registry")

RIVAL = """
import ilskit
class Ucb(ilskit.Selector): pass
@ilskit.hookimpl
def ilskit_selectors(): return [Ucb]
"""


def install(monkeypatch, tmp_path, name, source):
    (tmp_path / f"{name}.py").write_text(source)
    monkeypatch.syspath_prepend(tmp_path)
    entries = [*importlib.metadata.entry_points(group="ilskit")]
    entries.append(importlib.metadata.EntryPoint("a", name, "ilskit"))
    monkeypatch.setattr(importlib.metadata, "entry_points", lambda group: entries)


def test_a_broken_plugin_is_reported_and_the_others_load(monkeypatch, tmp_path, caplog):
    install(monkeypatch, tmp_path, "broken_plugin", "import no_such_module")
    assert "kplex" in registry().names("problem")
    assert "broken_plugin did not load" in caplog.text


def test_a_package_offers_the_problem_that_it_imports_from_a_submodule(monkeypatch, tmp_path):
    (tmp_path / "shops").mkdir()
    (tmp_path / "shops/flow.py").write_text(
        "from ilskit_plugins.maxcut import MaxCut\nclass Flow(MaxCut): name = 'flow'"
    )
    (tmp_path / "shops/__init__.py").write_text("from .flow import Flow, MaxCut")
    install(monkeypatch, tmp_path, "shops", "")
    assert registry().get("problem", "flow").__module__ == "shops.flow"
    assert len(registry().offered("problem", "maxcut")) == 1


def test_a_name_claimed_by_two_installed_plugins_names_both(monkeypatch, tmp_path):
    install(monkeypatch, tmp_path, "rival_plugin", RIVAL)
    with pytest.raises(ilskit.InputError, match=r"rival_plugin and ilskit_plugins\.selection"):
        registry().get("selector", "ucb")
    assert registry().get("selector", "softmax").name == "softmax"


def test_a_file_that_claims_a_taken_name_is_refused_whole(tmp_path):
    (tmp_path / "rival.py").write_text(RIVAL)
    with pytest.raises(ilskit.InputError, match=r"ilskit_plugins\.selection and .*rival\.py"):
        ilskit.register(tmp_path / "rival.py")
    assert registry().get("selector", "ucb").__module__.startswith("ilskit_plugins")


def test_registering_an_edited_file_replaces_it(tmp_path):
    for name in ("One", "Two", "One", "One"):
        (tmp_path / "mine.py").write_text(RIVAL.replace("Ucb", name))
        ilskit.register(tmp_path / "mine.py")
        assert {"one", "two"} & set(registry().names("selector")) == {name.lower()}


def test_a_misspelt_hook_is_reported():
    class Typo:
        @ilskit.hookimpl
        def ilskit_selecters(self):
            return []

    with pytest.raises(ilskit.InputError, match="ilskit_selecters"):
        ilskit.register(Typo())


def test_events_arrive_in_order():
    events = []

    class Listener:
        @ilskit.hookimpl
        def ilskit_run_started(self, seed):
            events.append(("started", seed))

        @ilskit.hookimpl
        def ilskit_new_best(self, progress):
            events.append(("best", progress.objective))

        @ilskit.hookimpl
        def ilskit_run_finished(self, result):
            events.append(("finished", result.objective))

    ilskit.register(Listener())
    ilskit.solve(scripted([(1, 0), (3, 1), (2, 2)]), None, iterations=2, seed=4)
    assert events == [("started", 4), ("best", 1), ("best", 3), ("finished", 3)]


def test_a_missing_move_is_refused_before_loading():
    problem = scripted([(1, 0)])
    problem.moves = ("random",)
    problem.load = None
    with pytest.raises(ilskit.InputError, match="needs the move 'directed'"):
        ilskit.solve(problem, None, algorithm="bls-rle")


@pytest.mark.parametrize("installed", [False, True])
def test_an_outside_plugin_shadows_a_later_name(monkeypatch, tmp_path, caplog, installed):
    (tmp_path / "auto.yaml").write_text("preset: bls-rnd")
    source = f"""
import ilskit, pathlib
class Mine(ilskit.Selector):
    name = "fair-share"
    def reset(self, arms): pass
    def select(self): return 0
class Credit(ilskit.Reward):
    def score(self, outcome): return 0
@ilskit.hookimpl
def ilskit_selectors(): return [Mine]
@ilskit.hookimpl
def ilskit_rewards(): return [Credit]
@ilskit.hookimpl
def ilskit_presets(): return [pathlib.Path({str(tmp_path / "auto.yaml")!r})]
"""
    if installed:
        install(monkeypatch, tmp_path, "shadowing_plugin", source)
    else:
        (tmp_path / "mine.py").write_text(source)
        ilskit.register(tmp_path / "mine.py")

    def solve(algorithm):
        return ilskit.solve("kplex", "keller4", algorithm=algorithm, iterations=20, seed=1)

    assert len(solve({"selector": "fair-share"}).actions) == 1
    assert solve("auto").algorithm["perturbation"]["name"] == "bls"
    ours = solve("ilskit:auto")
    assert ours.backend.startswith("c")
    assert solve(ours.algorithm).actions == ours.actions
    searched = ilskit.search(lambda rng: 0, abs, operators=[lambda x, rng: x], iterations=20)
    assert searched.algorithm["reward"]["name"] == "ilskit:credit"
    assert "claimed" not in caplog.text
