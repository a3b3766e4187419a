"""Puts footprints on boards in KiCad, runs its rule check, and prints what it found as JSON.

    /usr/bin/python3 interop/kicad_board.py FOOTPRINT.kicad_mod...

It needs the Python that has KiCad's module pcbnew. Each board is saved beside its footprint. Its ports are on the nets
IN and OUT, each with a track of its own width to a pad, and every layer has a pour on GND. Places are in mm from the
footprint's origin, with Y upward.
"""

import json
import re
import sys
from pathlib import Path
from typing import Any

import pcbnew

NM = 10**6  # in a mm
NETS = {"1": "IN", "2": "OUT", "3": "GND"}
OLD = pcbnew.Version().startswith("6.")
Point = pcbnew.wxPoint if OLD else pcbnew.VECTOR2I
MILLIMETRES = pcbnew.EDA_UNITS_MILLIMETRES if OLD else pcbnew.EDA_UNITS_MM


def place(point: Any) -> list[float]:
    return [point.x / NM, -point.y / NM]


def corners(polygons: Any) -> list[list[float]]:
    border = polygons.Outline(0)
    return [place(border.CPoint(i)) for i in range(border.PointCount())]


def standard_name(layer: int) -> str:
    return str(pcbnew.BOARD.GetStandardLayerName(layer))


def describe(footprint: Any) -> dict[str, Any]:
    shapes: dict[str, list[Any]] = {}
    texts = [footprint.GetReference(), footprint.GetValue()]
    for item in footprint.GraphicalItems():
        if hasattr(item, "GetText"):
            texts.append(item.GetText())
        elif item.GetShape() == pcbnew.SHAPE_T_POLY:
            assert item.GetWidth() == 0 and item.IsFilled()
            shapes.setdefault(standard_name(item.GetLayer()), []).append(corners(item.GetPolyShape()))
        else:
            shapes.setdefault(standard_name(item.GetLayer()), []).append([place(item.GetStart()), place(item.GetEnd())])
    pads = [
        {
            "number": pad.GetNumber(),
            "at": place(pad.GetPosition()),
            "size": [pad.GetSize().x / NM, pad.GetSize().y / NM],
            "drill": pad.GetDrillSize().x / NM,
            "layers": [standard_name(layer) for layer in pad.GetLayerSet().Seq()],
        }
        for pad in footprint.Pads()
    ]
    description = footprint.GetDescription() if OLD else footprint.GetLibDescription()
    keep_outs = [corners(zone.Outline()) for zone in footprint.Zones() if zone.GetDoNotAllowTracks()]
    return {"shapes": shapes, "pads": pads, "texts": texts, "description": description, "keep_outs": keep_outs}


def add_pin(board: Any, at: Any, net: Any) -> None:
    """Adds another part, of one plated pin."""
    part = pcbnew.FOOTPRINT(board)
    part.Reference().SetVisible(False)
    pin = pcbnew.PAD(part)
    part.Add(pin)
    part.SetPosition(at)
    board.Add(part)
    pin.SetNet(net)


def feed(board: Any, pad: Any, reach: int) -> None:
    """Runs a track from a port to a pin, this far along X."""
    layer = pad.GetLayerSet().Seq()[0]
    end = Point(pad.GetPosition().x + reach, pad.GetPosition().y)
    track = pcbnew.PCB_TRACK(board)
    track.SetStart(pad.GetPosition())
    track.SetEnd(end)
    track.SetWidth(pad.GetSize().y)
    track.SetLayer(layer)
    track.SetNet(pad.GetNet())
    board.Add(track)
    add_pin(board, end, pad.GetNet())


def surround(board: Any, footprint: Any, ground: Any) -> None:
    """Gives the board an edge, and on every layer a pour, with a pin to join them."""
    box = footprint.GetBoundingBox()
    box.Inflate(15 * NM)
    edge = pcbnew.PCB_SHAPE(board)
    edge.SetShape(pcbnew.SHAPE_T_RECT)
    edge.SetStart(box.GetOrigin())
    edge.SetEnd(box.GetEnd())
    edge.SetLayer(pcbnew.Edge_Cuts)
    board.Add(edge)
    box.Inflate(-NM)
    left, right, top, bottom = box.GetLeft(), box.GetRight(), box.GetTop(), box.GetBottom()
    for layer in board.GetEnabledLayers().CuStack():
        pour = pcbnew.ZONE(board)
        pour.SetLayer(layer)
        pour.SetNet(ground)
        pour.Outline().NewOutline()
        for x, y in (left, top), (right, top), (right, bottom), (left, bottom):
            pour.Outline().Append(x, y)
        board.Add(pour)
    add_pin(board, Point(left + 3 * NM, top + 3 * NM), ground)


def inspect(path: Path) -> dict[str, Any]:
    footprint = pcbnew.FootprintLoad(str(path.parent), path.stem)
    found = describe(footprint)
    saved = str(path.with_suffix(".kicad_pcb"))
    board = pcbnew.NewBoard(saved)
    board.SetCopperLayerCount(4 if "In1.Cu" in found["shapes"] else 2)
    board.Add(footprint)
    footprint.SetReference("FL1")
    nets = {number: pcbnew.NETINFO_ITEM(board, name) for number, name in NETS.items()}
    for net in nets.values():
        board.Add(net)
    for pad in footprint.Pads():
        pad.SetNet(nets[pad.GetNumber()])
    for number, reach in ("1", -8 * NM), ("2", 8 * NM):
        pads = [pad for pad in footprint.Pads() if pad.GetNumber() == number]
        feed(board, max(pads, key=lambda pad: pad.GetSize().y), reach)
    surround(board, footprint, nets["3"])
    pcbnew.SaveBoard(saved, board)

    board = pcbnew.LoadBoard(saved)
    # The smallest drill is the board house's to set. Every other rule is KiCad's default.
    board.GetDesignSettings().m_MinThroughDrill = NM // 5
    pcbnew.ZONE_FILLER(board).Fill(board.Zones())
    pcbnew.SaveBoard(saved, board)
    report = path.with_suffix(".rpt")
    assert pcbnew.WriteDRCReport(board, str(report), MILLIMETRES, True)
    found["report"] = report.read_text()
    found["violations"] = re.findall(r"(?m)^\[(\w+)\]", found["report"])
    return found


if __name__ == "__main__":
    json.dump([inspect(Path(name).resolve()) for name in sys.argv[1:]], sys.stdout)
