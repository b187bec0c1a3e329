"""The `globopt` command."""

import json
import os
import subprocess
import sys
from urllib.parse import unquote

import pytest
from bs4 import BeautifulSoup

from globopt_lib.cli import main
from globopt_lib.course import servers
from globopt_lib.studies import list_studies, load_study
from tools.catalogue import NOTEBOOKS, ROOT


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def status(*arguments):
    try:
        return main(arguments)
    except SystemExit as stop:
        return stop.code


def test_init_copies_and_never_overwrites(tmp_path, capsys):
    assert status("init", "my course") == 0
    first, second = (tmp_path / "my course" / path.name for path in NOTEBOOKS[:2])
    first.write_text("my notes")
    second.unlink()
    assert status("init", "my course") == 0
    assert first.read_text() == "my notes" and second.read_bytes() == NOTEBOOKS[1].read_bytes()
    assert f"{first.name}, which already exists" in capsys.readouterr().out


@pytest.mark.parametrize("command", [[], ["init"], ["lab"], ["serve"], ["export"], ["study"]])
def test_help(command, capsys):
    assert status(*command, "--help") == 0 and "usage: globopt" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["teach"], "invalid choice"),
        (["init", "file"], "is a file"),
        (["init", "file/below"], "file"),
        (["lab", "--port", "http"], "not a port"),
        (["serve", "--ip", "1.2.3"], "not an IP address"),
        (["export", "broken"], "not a readable notebook"),
        (["study", "horn"], "Choose from"),
        (["study", "horn-values", "--workers", "0"], "workers must be"),
        (["study", "horn-values", "--set", "budget=5"], "no parameter 'budget'"),
        (["study", "horn-values", "--set", "budgets=many"], "budgets must be"),
        (["study", "horn-values", "--set", "problems=[]"], "no tasks"),
        (["study", "horn-values", "--out", "file"], "file"),
        (["study", "horn-values", "--out", str(ROOT / "globopt_lib/mine")], "inside the installed package"),
    ],
)
def test_a_mistake_gets_one_line(arguments, words, tmp_path, capsys):
    (tmp_path / "file").touch()
    (tmp_path / "broken").mkdir()
    (tmp_path / "broken/mine.ipynb").write_text("{")
    assert status(*arguments) != 0
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("globopt: ") and words in line


def test_plain_globopt_is_lab_on_loopback(monkeypatch, tmp_path):
    started = []
    monkeypatch.setattr(servers, "_become", lambda *given: started.append(given))
    assert status() == 0 and status("serve") == 0
    (lab, lab_options), (voila, voila_options) = started
    assert (lab, voila) == ("jupyterlab", "voila") and (
        tmp_path / "globopt-course" / NOTEBOOKS[0].name
    ).exists()
    assert "--ip=127.0.0.1" in lab_options and "--Voila.ip=127.0.0.1" in voila_options


def test_serve_without_voila_says_what_to_install(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "voila", None)
    assert status("serve") == 1 and "pip install voila" in capsys.readouterr().err


def test_study_lists_describes_and_runs(capsys):
    assert status("study") == 0
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == list(list_studies())
    assert status("study", "horn-values", "--describe") == 0 and "budgets=[250," in capsys.readouterr().out
    assert status("study", "horn-values", "--set", "problems=BR", "--set", "budgets=250", "--seed", "3") == 0
    assert "100%" in capsys.readouterr().err
    rows = load_study("horn-values", "results")
    assert rows.best.round(8).tolist() == [0.39793549] and rows.attrs["seed"] == 3


def test_export_has_pictures_and_working_links(tmp_path):
    status("init", "course")
    saved = json.loads((tmp_path / "course" / NOTEBOOKS[0].name).read_bytes())  # as a student's Lab saves it
    saved["cells"][1]["outputs"][0]["data"]["application/vnd.jupyter.widget-view+json"] = {"model_id": "gone"}
    (tmp_path / "course" / NOTEBOOKS[0].name).write_text(json.dumps(saved))
    assert status("export", "course") == 0
    pages = {
        p.name: BeautifulSoup(p.read_bytes(), "html.parser") for p in tmp_path.glob("course/html/*.html")
    }
    assert set(pages) == {"index.html", *(f"{path.stem}.html" for path in NOTEBOOKS)}
    for name, page in pages.items():
        assert page.select(".jp-CodeCell")[0].select("img[src^='data:image/png']")
        assert "still copy" in page.text and "Run All" not in page.text
        assert page.select("details") or name.startswith(("index", "00"))
        for link in page.select("a[href]:not([href^=http])"):
            target, _, anchor = link["href"].partition("#")
            ids = {unquote(element["id"]) for element in pages[target or name].select("[id]")}
            assert not anchor or unquote(anchor) in ids, f"{name}: {link['href']}"


@pytest.mark.parametrize("source", [str(ROOT), f"git+{ROOT.as_uri()}"], ids=["wheel", "git URL"])
def test_installed_copy_works_outside_the_checkout(source, tmp_path):
    if source.startswith("git") and not (ROOT / ".git").exists():
        pytest.skip("this copy of the project is not a git clone")
    offline = ["--no-deps", "--no-index", "--no-build-isolation", "--quiet"]
    subprocess.run([sys.executable, "-m", "pip", "install", *offline, "--target", "site", source], check=True)

    def run(*arguments):
        env = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
        return subprocess.check_output([sys.executable, *arguments], env=env, text=True)

    run("site/bin/globopt", "init", "course")
    assert sorted(path.name for path in (tmp_path / "course").iterdir()) == [path.name for path in NOTEBOOKS]
    code = (
        "from globopt_lib import studies as s; [s.load_study(n) for n in s.list_studies()]; print(s.__file__)"
    )
    assert run("-c", code).startswith(str(tmp_path / "site"))
