import numpy as np
import pytest

from finwright import correlations
from finwright.physics.uniform_flux import channel_exit


@pytest.mark.parametrize("walls", [1.0, 2.0])
def test_channel_exit_inverts_the_flux_relation(walls):
    flux_number = np.geomspace(1e-12, 1e16, 300)
    nusselt = correlations.nusselt_channel_uniform_flux(
        flux_elenbaas=flux_number, heated_walls=walls
    ).value
    found, mean_share = channel_exit(flux_number / nusselt, np.array([walls]))
    assert found.value == pytest.approx(nusselt, rel=1e-8)
    # The rise grows in a straight line in developed flow, and as x^(1/5) on a lone plate.
    assert mean_share[[0, -1]] == pytest.approx([1 / 2, 5 / 6])
