"""The air, the boundary conditions and the numerical schemes of a case."""

from pathlib import Path

import numpy as np
from numpy.polynomial import Polynomial

from finwright.physics.constants import GRAVITY, SEA_LEVEL_PRESSURE
from validation.cfd.foam_files import listing, write_file
from validation.cfd.grids import Case, Grid, centres, gravity

SCHEMES = """
ddtSchemes {default steadyState;} gradSchemes {default Gauss linear;}
divSchemes {default none;
  div(phi,U) bounded Gauss limitedLinearV 1; div(phi,K) bounded Gauss upwind;
  div(phi,h) bounded Gauss limitedLinear 1; div(((rho*nuEff)*dev2(T(grad(U))))) Gauss linear;}
laplacianSchemes {default Gauss linear orthogonal;} interpolationSchemes {default linear;}
snGradSchemes {default orthogonal;}"""
SOLUTION = """
solvers { p_rgh {solver GAMG; smoother DICGaussSeidel; tolerance 1e-9; relTol 0.05; maxIter 12;}
  "(U|h)" {solver PBiCGStab; preconditioner DILU; tolerance 1e-9; relTol 0.1;} }
SIMPLE {momentumPredictor yes; nNonOrthogonalCorrectors 0; pRefCell 0; pRefValue 101325;}
relaxationFactors {fields {rho 1; p_rgh 0.7;} equations {U 0.3; h 0.7;}}"""


def air_polynomials(cold: float, hot: float) -> dict[str, Polynomial]:
    """CoolProp's air against temperature, under OpenFOAM's names."""
    from CoolProp.CoolProp import PropsSI

    kelvin = np.linspace(cold - 15, hot + 15, 40)

    def fit(key: str, degree: int) -> Polynomial:
        values = PropsSI(key, "T", kelvin, "P", SEA_LEVEL_PRESSURE, "Air")
        return Polynomial(np.polynomial.polynomial.polyfit(kelvin, values, degree))

    return {"rho": fit("D", 3), "Cp": fit("C", 1), "mu": fit("V", 2), "kappa": fit("L", 2)}


def write_conditions(case: Case, grid: Grid, air: dict[str, Polynomial], folder: Path) -> None:
    _write_air(air, folder)
    _write_pressure(case, grid, air["rho"](case["ambient_K"]), folder)
    cold = f"uniform {case['ambient_K']}"
    temperatures = {
        '".*"': f"type fixedValue; value uniform {case['ambient_K'] + case['rise_K']};",
        "back": "type zeroGradient;",
        "box": f"type fixedValue; value {cold};",
        "open": f"type inletOutlet; inletValue {cold}; value {cold};",
    }
    _write_field(folder / "0/T", "Scalar", "0 0 0 1", cold, temperatures)
    rest = "uniform (0 0 0)"
    speeds = {'".*"': "type noSlip;", "open": f"type pressureInletOutletVelocity; value {rest};"}
    _write_field(folder / "0/U", "Vector", "0 1 -1 0", rest, speeds)
    write_file(folder / "system/fvSchemes", "dictionary", SCHEMES)
    write_file(folder / "system/fvSolution", "dictionary", SOLUTION)


def _write_air(air: dict[str, Polynomial], folder: Path) -> None:
    def eight(key: str) -> str:
        padded = np.r_[air[key].coef, np.zeros(8)][:8]
        return f"{key}Coeffs<8> (" + " ".join(f"{c:.12g}" for c in padded) + ");"

    properties = f"""
thermoType {{type heRhoThermo; mixture pureMixture; transport polynomial; thermo hPolynomial;
  equationOfState icoPolynomial; specie specie; energy sensibleEnthalpy;}}
mixture {{specie {{molWeight 28.96;}} equationOfState {{{eight("rho")}}}
  thermodynamics {{Hf 0; Sf 0; {eight("Cp")}}} transport {{{eight("mu")} {eight("kappa")}}}}}"""
    write_file(folder / "constant/thermophysicalProperties", "dictionary", properties)
    write_file(folder / "constant/turbulenceProperties", "dictionary", "simulationType laminar;")


def _write_pressure(case: Case, grid: Grid, density: float, folder: Path) -> None:
    """Gravity and still air, referred to the top so that the plume leaves at ambient pressure."""
    g = gravity(case)
    # OpenFOAM measures the reference height along the absolute components of g.
    along = g @ abs(g)
    if abs(along) < 1e-6:
        raise ValueError(f"{case['id']}: OpenFOAM cannot solve a tilt of exactly -45; use -44")
    top = sum((-pull * axis).max() for pull, axis in zip(g / GRAVITY, grid.nodes, strict=True))
    vector = f"dimensions [0 1 -2 0 0 0 0]; value ({' '.join(map(str, g))});"
    write_file(folder / "constant/g", "uniformDimensionedVectorField", vector)
    height = f"dimensions [0 1 0 0 0 0 0]; value {-top * GRAVITY**2 / along};"
    write_file(folder / "constant/hRef", "uniformDimensionedScalarField", height)

    ambient = f"uniform {SEA_LEVEL_PRESSURE}"
    patches = {
        '".*"': f"type fixedFluxPressure; value {ambient};",
        "open": f"type totalPressure; p0 {ambient}; value {ambient};",
    }
    _write_field(folder / "0/p_rgh", "Scalar", "1 -1 -2 0", ambient, patches)
    head = g @ np.array([c[~grid.solid] for c in centres(grid.nodes)]) + GRAVITY * top
    still = listing([f"{value:.14g}" for value in SEA_LEVEL_PRESSURE + density * head])
    patches = {'".*"': f"type calculated; value {ambient};"}
    _write_field(folder / "0/p", "Scalar", "1 -1 -2 0", f"nonuniform List<scalar> {still}", patches)


def _write_field(path: Path, rank: str, units: str, start: str, patches: dict[str, str]) -> None:
    """`units` are the powers of kg, m, s and K."""
    every = patches | {'"mirror.*"': "type symmetryPlane;"}
    boundary = " ".join(f"{name} {{{rule}}}" for name, rule in every.items())
    body = f"dimensions [{units} 0 0 0]; internalField {start};\nboundaryField {{ {boundary} }}"
    write_file(path, f"vol{rank}Field", body)
