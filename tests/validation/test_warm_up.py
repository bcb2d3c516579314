from validation.shared.reporting import percentages
from validation.warm_up import report as warm_up


def test_a_small_source_against_3d_conduction(validation_report):
    errors = warm_up.errors()
    assert len(errors) >= 24
    assert abs(errors).max() <= 0.08
    assert f"| 0.1 s | {percentages(errors[:, 0])} |" in validation_report
