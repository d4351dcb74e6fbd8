"""Holds the simulator's car on tyres to CommonRoad's single-track models."""

import numpy as np
import pytest
import vecgame
from scipy.integrate import solve_ivp
from vehiclemodels.init_std import init_std
from vehiclemodels.parameters_vehicle2 import parameters_vehicle2
from vehiclemodels.vehicle_dynamics_st import vehicle_dynamics_st
from vehiclemodels.vehicle_dynamics_std import vehicle_dynamics_std

P = parameters_vehicle2()
FRICTION = P.tire.p_dy1
STIFFNESS = -P.tire.p_ky1 / FRICTION
CAR = vecgame.Car(P.l, P.w, P.a, P.b, 50, 5, FRICTION * 9.81, 1, 0.4)
CHASSIS = vecgame.Chassis(P.m, P.I_z, P.h_s, FRICTION, STIFFNESS, STIFFNESS)
RAMP, SECONDS = 0.5, 2


def ours(speed, steering, acceleration):
    state = (0, 0, 0, speed)
    for step in range(1, 100 * SECONDS + 1):
        control = acceleration, steering * min(step / 100 / RAMP, 1)
        state = CHASSIS.advance(CAR, state, control, 0.01)
    return state


def theirs(model, speed, steering, acceleration):
    def slope(time, state):
        return model(list(state), [steering / RAMP * (time < RAMP), acceleration], P)

    start = [0, 0, 0, speed, 0, 0, 0]
    start = init_std(start, P) if model is vehicle_dynamics_std else start
    x, y, _, speed, heading, *turning = solve_ivp(
        slope, (0, SECONDS), start, "LSODA", max_step=0.01
    ).y[:7, -1]
    return vecgame.DynamicState(x, y, heading, speed, steering, *turning)


@pytest.mark.parametrize("acceleration", [0, -2, 1.5])
def test_gentle_bends_match_the_linear_model_with_its_load_transfer(acceleration):
    found, wanted = (
        ours(20, 0.008, acceleration),
        theirs(vehicle_dynamics_st, 20, 0.008, acceleration),
    )
    assert np.allclose(found[:6], wanted[:6], rtol=0.015)
    assert found.slip == pytest.approx(wanted.slip, abs=2e-4)


@pytest.mark.parametrize("steering", [0.03, 0.05])
def test_hard_bends_match_the_model_with_pacejkas_tyres(steering):
    found, wanted = ours(20, steering, 0), theirs(vehicle_dynamics_std, 20, steering, 0)
    linear = theirs(vehicle_dynamics_st, 20, steering, 0)
    assert np.allclose([found.y, found.yaw_rate], [wanted.y, wanted.yaw_rate], rtol=0.04)
    assert abs(found.slip - wanted.slip) < abs(linear.slip - wanted.slip)


def test_the_tyres_let_go_and_the_steering_lags():
    found = ours(20, 0.19, 0)
    assert found.y < theirs(vehicle_dynamics_st, 20, 0.19, 0).y
    assert found.y < CAR.grip * SECONDS**2 / 2
    turned = vecgame.Chassis(steering_lag=0.1).advance(CAR, (0, 0, 0, 20), (0, 0.01), 0.1)
    assert turned.steering == pytest.approx(0.01 * (1 - np.exp(-1)))
