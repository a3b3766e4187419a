"""ngspice solves the netlists of ladders with traps and self-resonance, part by part."""

import re
import subprocess

import numpy as np
import pyarrow.parquet as pq
import pytest
import skrf

# Each band's place, and its passbands in MHz.
BANDS = {
    "lowpass": ("cutoff: 100 MHz, stopband_edge: 130 MHz", [(0.01, 100)]),
    "highpass": ("cutoff: 100 MHz, stopband_edge: 75 MHz", [(100, 1000)]),
    "bandpass": ("lower_edge: 90 MHz, upper_edge: 110 MHz, stopband_edge: 114 MHz", [(90, 110)]),
    "bandstop": ("lower_edge: 80 MHz, upper_edge: 125 MHz, stopband_edge: 116 MHz", [(0.01, 80), (125, 205)]),
}


def parts_of(netlist):
    lines = netlist.split(".subckt filter in out\n")[1].split(".ends")[0].splitlines()
    return [(name, a, b, float(value)) for name, a, b, value in map(str.split, lines)]


def solve(folder, parts, band, count):
    """Each node's voltage for a wave of 1 W in 50 ohm, which is 10 V peak."""
    nodes = sorted({node for _, a, b, _ in parts for node in (a, b)} - {"0"})
    deck = ["ladder", "V0 drive 0 dc 0 ac 20", "R0 drive in 50", "R00 out 0 50"]
    deck += [f"{name} {a} {b} {value!r}" for name, a, b, value in parts]
    deck += [".options noopac", ".control", "set numdgt=12", "set wr_singlescale"]
    deck += [f"ac lin {count} {band[0]}e6 {band[1]}e6", "wrdata v.txt " + " ".join(f"v({n})" for n in nodes)]
    (folder / "parts.cir").write_text("\n".join([*deck, "quit", ".endc", ".end", ""]))
    subprocess.run(["ngspice", "-b", "parts.cir"], cwd=folder, check=True, capture_output=True)
    table = np.loadtxt(folder / "v.txt")
    return table[:, 0], {"0": 0} | {n: table[:, 1 + 2 * i] + 1j * table[:, 2 + 2 * i] for i, n in enumerate(nodes)}


@pytest.mark.parametrize("band", BANDS)
def test_ngspice_finds_the_response_and_the_stress(filtersweep, tmp_path, band):
    place, passbands = BANDS[band]
    (tmp_path / "study.yaml").write_text(
        f"family: ladder\nparameters: {{band: {band}, {place}, response: elliptic, return_loss: 20 dB,"
        " first: [shunt, series]}\n"
        "points: [{order: [3, 6, 13]}, {order: 5, inductor_q: 200, capacitor_q: 900, inductor_capacitance: 0.05 pF}]\n"
    )
    filtersweep("run", "study.yaml", "--out", "rows", cwd=tmp_path)
    for row in pq.read_table(tmp_path / "rows").to_pylist():
        assert row["status"] == "ok", row["message"]
        files = ["--to", "f.cir", "--to", "f.s2p", "--span", "50MHz:200MHz:301"]
        filtersweep("export", "rows", "--point", row["point"], *files, cwd=tmp_path)
        parts = parts_of((tmp_path / "f.cir").read_text())
        _, v = solve(tmp_path, parts, (50, 200), 301)
        assert v["out"] / 10 == pytest.approx(skrf.Network(tmp_path / "f.s2p").s[:, 1, 0], rel=1e-4, abs=1e-9)

        volts, amperes = {}, {}
        for passband in passbands:
            f, v = solve(tmp_path, parts, passband, 4001)
            for name, a, b, value in parts:
                if name[0] != "R" and not name.startswith("CL"):
                    across, product = np.abs(v[a] - v[b]), 2 * np.pi * f * value
                    through = across / product if name[0] == "L" else across * product
                    volts[name] = max(volts.get(name, 0), across.max())
                    amperes[name] = max(amperes.get(name, 0), through.max())
        assert row["max_part_voltage_v"] == pytest.approx(max(volts.values()), rel=1e-3)
        assert row["max_part_current_a"] == pytest.approx(max(amperes.values()), rel=1e-3)

        stated = re.findall(r"^\* stress: (\w+), .*, (\S+) V, (\S+) A$", (tmp_path / "f.cir").read_text(), re.M)
        assert {name: float(u) for name, u, _ in stated} == pytest.approx(volts, rel=2e-3)
        assert {name: float(i) for name, _, i in stated} == pytest.approx(amperes, rel=2e-3)
