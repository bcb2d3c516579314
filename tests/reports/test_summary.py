import pytest

import finwright
from finwright.inputs.units import field_stem
from finwright.reports.text.display import Display
from finwright.reports.text.verdict import verdict_on


@pytest.mark.parametrize(("errors", "status"), [(-0.1, "fails"), (0.9, "marginal"), (1.1, "holds")])
def test_a_margin_is_weighed_against_the_likely_error(sink, errors, status):
    free = finwright.solve(sink())
    limit = free.sources["chip"].junction_temperature_C + errors * free.uncertainty_K
    result = finwright.solve(free.model.with_values({"sources.chip.max_temperature": limit}))
    assert verdict_on(free, Display()).status == "no limit"
    assert verdict_on(result, Display()).status == status


@pytest.mark.parametrize(("limit", "status"), [(74, "fails"), (79, "marginal"), (81, "holds")])
def test_a_given_resistance_may_be_off_by_a_tenth(limit, status):
    path = {"from": "part", "to": "ambient", "kind": "resistance", "resistance": 5}
    model = {"nodes": {"part": {"power": 10, "max_temperature": limit}}, "paths": {"out": path}}
    verdict = verdict_on(finwright.solve(model), Display())
    assert verdict.status == status
    assert "part reaches 75.0 °C" in verdict.sentence


@pytest.mark.parametrize(
    ("field", "stem"),
    [("resistance_K_W", "resistance"), ("h_W_m2K", "h"), ("heat_W", "heat"), ("count", "count"),
     ("k_eff_W_mK", "k_eff"), ("sources.a_W.margin_K", "sources.a_W.margin")],
)  # fmt: skip
def test_a_field_loses_its_unit_and_nothing_else(field, stem):
    assert field_stem(field) == stem
