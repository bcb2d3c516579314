import runpy


def test_the_stored_reports_are_those_of_the_script_and_are_small(repo, tmp_path):
    script = runpy.run_path(str(repo / "studies/rebuild_reports.py"))
    script["rebuild"]("spacing", tmp_path)
    fresh, stored = (
        sorted(file.name for file in (root / "spacing").iterdir())
        for root in (tmp_path, repo / "reports")
    )
    assert fresh == stored
    assert all((repo / "reports" / name / "report.html").is_file() for name in script["RUNS"])
    assert sum(file.stat().st_size for file in (repo / "reports").rglob("*")) < 3e6
