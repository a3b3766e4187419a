"""Fixtures for the tests that need programs other than Go."""

import os
import subprocess
from pathlib import Path

import duckdb
import pytest
from browser import CHROMIUM, Browser
from report_studies import DIRECTORY, GUIDE, NAMED, STUDIES

ROOT = Path(__file__).parents[1]


@pytest.fixture(scope="session")
def binary(tmp_path_factory):
    """The path of the program: $FILTERSWEEP, or else a fresh build."""
    if given := os.environ.get("FILTERSWEEP"):
        return Path(given).resolve()
    path = tmp_path_factory.mktemp("bin") / "filtersweep"
    subprocess.run(["go", "build", "-o", path, "./cmd/filtersweep"], cwd=ROOT, check=True)
    return path


@pytest.fixture(scope="session")
def filtersweep(binary):
    """Runs the program, demands an exit status (by default 0), and returns the finished process."""

    def run(*args, status=0, text=True, timeout=300, **options):
        done = subprocess.run([binary, *map(str, args)], capture_output=True, text=text, timeout=timeout, **options)
        assert done.returncode == status, done.stderr
        return done

    return run


@pytest.fixture(scope="session")
def browser(tmp_path_factory):
    if not CHROMIUM:
        pytest.skip("there is no Chromium")
    browser = Browser(tmp_path_factory.mktemp("profile"))
    yield browser
    browser.close()


@pytest.fixture(scope="session")
def report_home(filtersweep, tmp_path_factory):
    """A folder with the results of report_studies. Those of STUDIES go by their names."""
    home = tmp_path_factory.mktemp("report")
    studies = [("guide", GUIDE, "guide"), ("named", NAMED, DIRECTORY)]
    studies += [(name, f"family: {name.split()[0]}{text}", name) for name, text in STUDIES.items()]
    for name, text, out in studies:
        (home / f"{name}.yaml").write_text(text)
        filtersweep("run", f"{name}.yaml", "--out", out, cwd=home)
    return home


@pytest.fixture
def report(filtersweep, report_home, browser):
    """Writes a report and opens it. Whatever the test then does must raise no error, and fetch nothing."""
    page = report_home / "page.html"

    def write_and_open(*args, **options):
        filtersweep("report", *args, "--to", page.name, cwd=report_home)
        browser.open(page, **options)
        return browser

    yield write_and_open
    assert browser.errors == []
    assert [url for url in browser.requests if not url.startswith(("data:", "blob:"))] == [page.resolve().as_uri()]


@pytest.fixture(scope="session")
def guide_sql(report_home):
    """Answers a query on the view `guide`."""
    with duckdb.connect() as db:
        db.read_parquet(f"{report_home}/guide/*.parquet").create_view("guide")
        yield lambda text: db.sql(text).fetchall()
