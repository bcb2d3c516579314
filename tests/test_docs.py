"""The manual's commands and examples run, and its links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("*/README.md"))]
PAGES += sorted(ROOT.glob("docs/*/*.md"))


def blocks(page, *languages):
    pattern = rf"^```({'|'.join(languages)})\n(.*?)^```"
    return re.findall(pattern, page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


def run_commands(code, run):
    """In this process, since starting Python takes longer than most of the commands do."""
    for line in code.replace("\\\n", "").splitlines():
        command, _, target = line.partition(" > ")
        program, *arguments = shlex.split(command, comments=True)
        assert program == "finwright", line
        status, out, err = run(*arguments)
        assert status == 0, f"{line}\n{out}\n{err}"
        if target:
            Path(target.split()[0]).write_text(out, "utf-8")
    return out


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "sh", "python")], ids=lambda page: page.name
)
@pytest.mark.slow
def test_examples_run(page, tmp_path, monkeypatch, run):
    for folder in ("models", "studies"):
        shutil.copytree(
            ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("validation")
        )
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(
        "finwright.reports.pictures.canvas.Picture.png", lambda _: b""
    )  # tested elsewhere
    for language, code in blocks(page, "sh", "python"):
        if language == "python":
            exec(code, {})
        elif page != PAGES[0]:  # the next test runs the README's
            run_commands(code, run)


def test_the_readme_shows_how_the_answers_begin(run):
    commands = [code for _, code in blocks(PAGES[0], "sh") if "finwright design" in code]
    for command, (_, shown) in zip(commands, blocks(PAGES[0], "text"), strict=True):
        assert run_commands(command[command.index("finwright design") :], run).startswith(shown)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
