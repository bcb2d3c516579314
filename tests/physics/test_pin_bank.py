"""Pins in forced air, against the relations of `ht` for banks of tubes. No CFD covers them."""

import ht
import numpy as np
import pytest

from finwright.physics.air import Air
from finwright.physics.forced.passages import PinBank

AIR, SIZE, ROWS = Air(np.array([300.0]), np.array([101325.0])), 0.003, 10


@pytest.mark.parametrize("reynolds", [400, 1000])
@pytest.mark.parametrize("pitch", [1.5, 2, 2.5])
def test_a_bank_is_near_the_handbooks_and_errs_on_the_hot_side(pitch, reynolds):
    share = 1 - 1 / pitch
    bank = PinBank(1, share, 1, ROWS * pitch * SIZE, SIZE, 1, pitch, pitch, 1 / (pitch * SIZE), 0)
    speed = reynolds * AIR.kinematic_viscosity / SIZE  # between the pins
    nusselt = ht.Nu_HEDH_tube_bank(reynolds * share, AIR.prandtl.item(), 1, ROWS, pitch, pitch)
    assert 0.75 < bank.film(AIR, speed) * SIZE / AIR.conductivity / nusselt < 1
    loss = ht.dP_Zukauskas(reynolds, ROWS, pitch, pitch, D=1, rho=2, Vmax=1)
    assert 1 < bank.friction(AIR, speed) / loss < 1.65
