"""The report on a phone, and on paper."""

import shutil
import subprocess

import pytest


def test_on_a_phone_the_verdicts_and_the_chosen_design_are_in_sight(report):
    page = report("corrugated", width=390, height=700)
    assert page.js("document.documentElement.scrollWidth") <= 390
    page.click("#scatter .point")
    page.settle()
    verdict, plot = page.boxes(".verdict")[0], page.boxes("#response")[0]
    assert page.text(".verdict") == "does not meet the spec"
    assert verdict["top"] >= 0 and plot["bottom"] <= 700
    panel = page.boxes("#design")[0]
    words = page.boxes("#figures .met, #figures .missed")
    assert words and all(word["right"] <= panel["right"] for word in words)
    assert page.js("figures.parentNode.scrollWidth <= figures.parentNode.clientWidth")


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="there is no pdftotext")
def test_on_a4_tables_are_whole_and_headings_stay_with_their_plots(report, filtersweep, report_home):
    (report_home / "wide.yaml").write_text("""
family: corrugated
parameters: {waveguide: WR-75, height: [4 mm, 5 mm], transformer_sections: [1, 2], passband_from: [10.6 GHz, 10.65 GHz],
  cutoff: [12.8 GHz, 12.85 GHz], return_loss: [23 dB, 26 dB], max_attenuation_at: [22 GHz, 24 GHz], order: [9, 11],
  metal: [silver, aluminium], multipactor_threshold: [60, 70]}
stopbands: [{name: second, at: 21.4 GHz, rejection: 60 dB}]""")
    filtersweep("run", "wide.yaml", "--out", "wide", cwd=report_home)
    page = report("wide", "--designs", 20)
    width = page.js("response._fullLayout.width")
    page.print_to_a4(report_home / "page.pdf")
    text = subprocess.run(
        ["pdftotext", "-layout", report_home / "page.pdf", "-"], capture_output=True, text=True
    ).stdout
    sheets = [" ".join(sheet.split()) for sheet in text.split("\f")]

    for table in ["#leaders", "#dimensions"]:
        for row in page.table(table):
            assert any(" ".join(row).strip("◆ ") in sheet for sheet in sheets), row
    for heading, below in [
        ("Length against order", "length (mm)"),
        ("Corrugated filter of order", "frequency (GHz)"),
        ("Where designs fail", "misses second rejection"),
        ("Share of the designs", "100 %"),
    ]:
        first = next(sheet for sheet in sheets if heading in sheet)
        assert below in first[first.index(heading) :], heading
    page.wait(f"response._fullLayout.width === {width}")
