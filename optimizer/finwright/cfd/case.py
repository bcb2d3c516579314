"""The air, the boundary conditions and the numerical schemes of an OpenFOAM case."""

from pathlib import Path

import numpy as np
from numpy.polynomial.polynomial import polyfit, polyval

from finwright.arrays import Array
from finwright.cfd.foam import scalars, write_file
from finwright.cfd.grid import Grid
from finwright.cfd.scene import Scene
from finwright.physics.air import Air
from finwright.physics.constants import GRAVITY

HOTTEST_RISE = 250.0  # K; the air's properties are fitted up to this
_MIRRORS = '"mirror.*" {type symmetryPlane;}'
_SCHEMES = """
ddtSchemes {default steadyState;} gradSchemes {default Gauss linear;}
divSchemes {default none;
  div(phi,U) bounded Gauss limitedLinearV 1; div(phi,K) bounded Gauss upwind;
  div(phi,h) bounded Gauss limitedLinear 1; div(((rho*nuEff)*dev2(T(grad(U))))) Gauss linear;}
laplacianSchemes {default Gauss linear orthogonal;} interpolationSchemes {default linear;}
snGradSchemes {default orthogonal;}"""
_SOLUTION = """
solvers { p_rgh {solver GAMG; smoother DICGaussSeidel; tolerance 1e-9; relTol 0.05; maxIter 12;}
  "(U|h)" {solver PBiCGStab; preconditioner DILU; tolerance 1e-9; relTol 0.1;} }
SIMPLE {momentumPredictor yes; nNonOrthogonalCorrectors 0; pRefCell 0; pRefValue %g;}
relaxationFactors {fields {rho 1; p_rgh 0.7;} equations {U 0.3; h 0.9;}}"""


def write_case(scene: Scene, grid: Grid, case: Path) -> None:
    """All but the mesh, the temperatures and the control."""
    density = _write_air(scene, case)
    write_file(case / "system/fvSchemes", "dictionary", _SCHEMES)
    write_file(case / "system/fvSolution", "dictionary", _SOLUTION % scene.pressure)
    up, pressure = np.array(scene.up), f"uniform {scene.pressure}"
    gravity = " ".join(f"{0.0 - GRAVITY * share:.12g}" for share in up)
    body = f"dimensions [0 1 -2 0 0 0 0]; value ({gravity});"
    write_file(case / "constant/g", "uniformDimensionedVectorField", body)
    # The plume leaves at the ambient's pressure if that is referred to the top of the domain.
    # OpenFOAM measures this height along the absolute components of gravity.
    top = sum((share * lines).max() for share, lines in zip(up, grid.lines, strict=True))
    body = f"dimensions [0 1 0 0 0 0 0]; value {top / (up @ abs(up))};"
    write_file(case / "constant/hRef", "uniformDimensionedScalarField", body)

    rest = "uniform (0 0 0)"
    patches = f'".*" {{type noSlip;}} open {{type pressureInletOutletVelocity; value {rest};}}'
    if scene.inflow:
        rest = f"uniform ({scene.inflow} 0 0)"
        patches += f" inlet {{type fixedValue; value {rest};}} adiabatic {{type slip;}}"
    _write_field(case / "0/U", "Vector", "0 1 -1 0", rest.encode(), patches.encode())
    patches = f'".*" {{type fixedFluxPressure; value {pressure};}}'
    patches += f" open {{type totalPressure; p0 {pressure}; value {pressure};}}"
    _write_field(case / "0/p_rgh", "Scalar", "1 -1 -2 0", pressure.encode(), patches.encode())
    depth = top - up @ grid.centres(np.argwhere(grid.air))
    still = scalars(scene.pressure + density * GRAVITY * depth)
    patches = f'".*" {{type calculated; value {pressure};}}'
    _write_field(case / "0/p", "Scalar", "1 -1 -2 0", still, patches.encode())


def write_temperatures(path: Path, air: Array, walls: Array, ambient: float) -> None:
    others = f"""adiabatic {{type zeroGradient;}}
open {{type inletOutlet; inletValue uniform {ambient}; value uniform {ambient};}}
inlet {{type fixedValue; value uniform {ambient};}}"""
    patches = b"wall {type fixedValue; value " + scalars(walls) + b";} " + others.encode()
    _write_field(path, "Scalar", "0 0 0 1", scalars(air), patches)


def write_control(case: Path, until: int, stride: int) -> None:
    control = f"""application buoyantSimpleFoam;
startFrom latestTime; stopAt endTime; endTime {until}; deltaT 1; writeControl timeStep;
writeInterval {stride}; writeFormat binary; writePrecision 14; runTimeModifiable false;"""
    write_file(case / "system/controlDict", "dictionary", control)


def _write_air(scene: Scene, case: Path) -> float:
    """The package's own air, as polynomials. Returns their density at the ambient."""
    kelvin = scene.ambient + np.linspace(-30, HOTTEST_RISE, 60)
    air = Air(kelvin, np.array([scene.pressure]))
    fits = {
        "rho": polyfit(kelvin, air.density, 6),
        "Cp": polyfit(kelvin, air.specific_heat, 2),
        "mu": polyfit(kelvin, air.viscosity, 3),
        "kappa": polyfit(kelvin, air.conductivity, 3),
    }
    eight = {
        name: f"{name}Coeffs<8> ({' '.join(f'{c:.17g}' for c in np.pad(fit, (0, 8 - len(fit))))});"
        for name, fit in fits.items()
    }
    properties = f"""
thermoType {{type heRhoThermo; mixture pureMixture; transport polynomial; thermo hPolynomial;
  equationOfState icoPolynomial; specie specie; energy sensibleEnthalpy;}}
mixture {{specie {{molWeight 28.96;}} equationOfState {{{eight["rho"]}}}
  thermodynamics {{Hf 0; Sf 0; {eight["Cp"]}}} transport {{{eight["mu"]} {eight["kappa"]}}}}}"""
    write_file(case / "constant/thermophysicalProperties", "dictionary", properties)
    write_file(case / "constant/turbulenceProperties", "dictionary", "simulationType laminar;")
    return float(polyval(scene.ambient, fits["rho"]))


def _write_field(path: Path, rank: str, units: str, cells: bytes, patches: bytes) -> None:
    """`units` are the powers of kg, m, s and K."""
    head = f"dimensions [{units} 0 0 0]; internalField ".encode()
    body = head + cells + b"; boundaryField { " + patches + f" {_MIRRORS} }}".encode()
    write_file(path, f"vol{rank}Field", body)
