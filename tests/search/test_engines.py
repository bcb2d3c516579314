"""The contract that both engines keep."""

import numpy as np
import pytest
from optuna._hypervolume import compute_hypervolume

from finwright.correlations import channels
from finwright.search import optuna_engine, scipy_engine
from finwright.search.problem import Category, Continuous, Problem, Scores, Stepped

SQUARE = [Continuous("x", 0, 1), Continuous("y", 0, 1)]


@pytest.fixture(params=[scipy_engine, optuna_engine], ids=["scipy", "optuna"])
def search(request):
    return request.param.search


@pytest.mark.parametrize(
    ("engine", "tolerance", "seed"),
    [*((scipy_engine, 0.002, seed) for seed in range(3)), (optuna_engine, 0.02, 0)],
)
def test_matches_a_dense_grid(plate, engine, tolerance, seed):
    outcome = engine.search(plate.lightest(15), seed=seed)
    assert outcome.found
    lightest = plate.mass[plate.heat >= 15].min()
    assert outcome.objectives["mass"][outcome.best] <= lightest * (1 + tolerance)


def test_finds_isothermal_optimum_spacing(search):
    rayleigh, length = 3e6, 0.1

    def score(points):
        gap = points["gap"]
        nusselt = channels.nusselt_channel(elenbaas=rayleigh * (gap / length) ** 4).value
        return Scores({"flux": -nusselt / gap**2})

    outcome = search(Problem([Continuous("gap", 0.001, 0.05)], score))
    # Bar-Cohen and Rohsenow (1984), as is the next.
    expected = 2.714 * length / rayleigh**0.25
    assert outcome.point(outcome.best)["gap"] == pytest.approx(expected, rel=0.01)


def test_finds_uniform_flux_optimum_spacing(search):
    rayleigh, length = 5e8, 0.2

    def score(points):
        gap = points["gap"]
        elenbaas = rayleigh * (gap / length) ** 5
        nusselt = channels.nusselt_channel_uniform_flux(flux_elenbaas=elenbaas).value
        return Scores({"flux": -nusselt / gap**2})

    outcome = search(Problem([Continuous("gap", 0.001, 0.05)], score))
    expected = 2.12 * length / rayleigh**0.2
    assert outcome.point(outcome.best)["gap"] == pytest.approx(expected, rel=0.01)


def test_front_reaches_the_hypervolume_of_a_grid(search, plate):
    outcome = search(plate.trade_off())
    front = np.column_stack(list(outcome.objectives.values()))[outcome.front]
    grid = np.column_stack([plate.mass, -plate.heat])[plate.mass <= 200]
    grid = grid[np.lexsort(grid.T[::-1])]
    grid = grid[grid[:, 1] <= np.minimum.accumulate(grid[:, 1])]
    worst = grid.max(axis=0)
    inside = front[(front <= worst).all(axis=1)]
    assert compute_hypervolume(inside, worst) >= 0.99 * compute_hypervolume(grid, worst)
    assert outcome.feasible[outcome.front].all()
    assert outcome.best in outcome.front


def test_front_of_three_objectives_lies_on_the_sphere(search):
    def score(points):
        a, b, radius = points["x"] * np.pi / 2, points["y"] * np.pi / 2, 1 + points["z"] ** 2
        axes = np.cos(a) * np.cos(b), np.cos(a) * np.sin(b), np.sin(a)
        return Scores({name: radius * axis for name, axis in zip("uvw", axes, strict=True)})

    outcome = search(Problem([*SQUARE, Continuous("z", -1, 1)], score), trials=900)
    scored = np.column_stack(list(outcome.objectives.values()))
    front = scored[outcome.front]
    assert len(front) > 50
    assert np.median(np.linalg.norm(front, axis=1)) < 1.03
    assert not (scored[:, None] < front).all(axis=2).any()


def test_each_point_is_scored_once_and_no_batch_is_empty(search):
    batches = []

    def score(points):
        batches.append(list(zip(*points.values(), strict=True)))
        return Scores({"f": points["x"] + points["n"]}, {"g": 3 - points["n"]})

    variables = [Stepped("x", 0, 10, 0.1), Stepped("n", 1, 99), Category("c", ["a", "b", 3])]
    outcome = search(Problem(variables, score), trials=600)
    scored = [point for batch in batches for point in batch]
    assert all(batches)
    assert len(set(scored)) == len(scored) <= 600
    assert len(batches) < len(scored) / 4
    assert outcome.point(outcome.best)["n"] == 3
    assert {point[0] for point in scored} <= {tenths / 10 for tenths in range(101)}


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
def test_a_point_that_cannot_be_evaluated_never_wins(search, bad):
    def score(points):
        x, y = points["x"], points["y"]
        return Scores({"f": np.where(x < 0.7, bad, x + y)}, {"g": np.where(y < 0.2, np.nan, -1)})

    outcome = search(Problem(SQUARE, score), trials=600)
    assert outcome.point(outcome.best) == pytest.approx({"x": 0.7, "y": 0.2}, abs=0.03)


def test_nothing_can_be_evaluated(search):
    outcome = search(Problem(SQUARE, lambda points: Scores({"f": np.nan})), trials=100)
    assert outcome.best is None
    assert not outcome.found


@pytest.mark.parametrize("objectives", ["x", "xy"])
def test_gives_the_nearest_point_when_none_is_feasible(search, objectives):
    def score(points):
        miss = 0.5 + (points["x"] - 0.3) ** 2 + (points["y"] - 0.8) ** 2
        return Scores({name: points[name] for name in objectives}, {"g": miss})

    outcome = search(Problem(SQUARE, score), trials=400)
    assert not outcome.found
    assert len(outcome.front) == 0
    assert outcome.point(outcome.best) == pytest.approx({"x": 0.3, "y": 0.8}, abs=0.02)


def test_the_seed_fixes_the_trials(search, plate):
    first, again, other = (search(plate.lightest(15), seed=s, trials=150) for s in (1, 1, 2))
    assert first.points["length"].tolist() == again.points["length"].tolist()
    assert first.points["length"].tolist() != other.points["length"].tolist()


def test_a_small_space_is_searched_whole(search):
    variables = [Stepped("n", 2, 6), Continuous("fixed", 4, 4), Category("c", ["a"])]
    outcome = search(Problem(variables, lambda points: Scores({"f": (points["n"] - 5) ** 2})))
    assert sorted(outcome.points["n"]) == [2, 3, 4, 5, 6]
    assert outcome.point(outcome.best) == {"n": 5, "fixed": 4, "c": "a"}


def test_progress_rises_to_one(search, plate):
    fractions = []
    search(plate.trade_off(), trials=300, progress=fractions.append)
    assert len(fractions) > 5
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1


def test_ctrl_c_keeps_the_best_so_far(search):
    seen = []

    def score(points):
        if len(seen) == 3:
            raise KeyboardInterrupt
        seen.append(points["x"].min())
        return Scores({"f": points["x"]})

    outcome = search(Problem(SQUARE, score))
    assert outcome.interrupted
    assert outcome.point(outcome.best)["x"] == min(seen)
