"""Print the impedance, speed and loss of some microstrip lines, for the tests of the moment method.

All are scikit-rf's, for smooth copper, but the last column. That is the metal's loss again, from the currents
inside the strip and the ground by finite elements, which assume no rule for the skin effect.
"""

import numpy as np
import skfem
import skrf
from scipy.constants import mu_0
from skfem.helpers import dot, grad
from skrf.media import MLine

from strip_judge import axis

CONDUCTIVITY = 5.8e7
# The permittivity, the loss tangent, the height in mm, and the copper's thickness in mm.
BOARDS = [
    (3.55, 0.0027, 0.813, 0.035),
    (3.55, 0.0027, 0.508, 0.017),
    (9.8, 0.0001, 0.635, 0.005),
    (2.2, 0.0009, 0.254, 0.017),
    (4.2, 0.02, 0.8, 0.035),
]


def resistance(width: float, height: float, thickness: float, hertz: float, finest: float = 0.1) -> float:
    """A microstrip's resistance in ohm/m, from its dimensions in mm. Finest is the least cell, in skin depths.

    The vector potential obeys -div grad A = mu0 J, with J = sigma (E - j omega A) in the copper. A field E of
    1 V/m drives the strip, and the ground returns its current. Lengths are in skin depths, on half the section.
    """
    depth = 1 / np.sqrt(np.pi * hertz * mu_0 * CONDUCTIVITY)
    edge, bottom, top = (1e-3 * size / depth for size in (width / 2, height, height + thickness))
    x = axis([0, edge, 1000 * bottom], [edge], finest)
    y = axis([-20, 0, bottom, top, 1000 * bottom], [0, bottom, top], finest)
    basis = skfem.Basis(skfem.MeshQuad.init_tensor(x, y), skfem.ElementQuad2())
    px, py = basis.global_coordinates().value
    strip = (px < edge) & (py > bottom) & (py < top)
    stiffness = skfem.BilinearForm(lambda a, b, _: dot(grad(a), grad(b))).assemble(basis)
    copper = skfem.BilinearForm(lambda a, b, _: a * b * (strip | (py < 0))).assemble(basis)
    drive = skfem.LinearForm(lambda b, _: b * strip).assemble(basis)
    back_field = skfem.solve(stiffness + 2j * copper, 2j * drive)  # j omega A
    current = 2 * CONDUCTIVITY * depth**2 * (drive @ (1 - back_field))
    return float((1 / current).real)


def main() -> None:
    print(
        "permittivity,loss_tangent,height_mm,thickness_mm,width_mm,ghz,"
        "impedance,index,metal_np_per_m,dielectric_np_per_m,fem_metal_np_per_m"
    )
    frequency = skrf.Frequency.from_f([2, 6], unit="GHz")
    for permittivity, tangent, height, thickness in BOARDS:
        for width in (round(height * ratio, 3) for ratio in (0.3, 1, 2.2, 5)):
            line = MLine(
                frequency,
                w=width * 1e-3,
                h=height * 1e-3,
                t=thickness * 1e-3,
                ep_r=permittivity,
                tand=tangent,
                rho=1 / CONDUCTIVITY,
                rough=0,
                diel="frequencyinvariant",
            )
            for i, f in enumerate(frequency.f):
                figures = (
                    line.z0_characteristic[i].real,
                    line.ep_reff_f[i].real ** 0.5,
                    line.alpha_conductor[i],
                    line.alpha_dielectric[i],
                    resistance(width, height, thickness, f) / (2 * line.z0_characteristic[i].real),
                )
                print(permittivity, tangent, height, thickness, width, f / 1e9, *(f"{x:.6g}" for x in figures), sep=",")


if __name__ == "__main__":
    main()
