"""Put the validation report into the manual's site. MkDocs calls these functions."""

from pathlib import Path

from mkdocs.structure.files import File

REPORT = Path(__file__).parents[1] / "reports/validation"


def on_files(files, config):
    for path in sorted(REPORT.iterdir()):
        files.append(File.generated(config, f"report/{path.name}", abs_src_path=str(path)))
    return files


def on_page_markdown(markdown, **_):
    return markdown.replace("../../reports/validation/", "../report/").replace("../../docs/", "../")
