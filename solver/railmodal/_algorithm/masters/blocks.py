"""Parts of the master by demand row, each with the rest of a plan held as it is."""

from dataclasses import replace

import numpy as np

from ..._model import Floats, Formulation, Indexes, Mask, Program, Role, flattened
from ..bound import Master, Relaxation, gain_per_train
from ..engines import Clock, LinearSolver

_THRIFT = 1e-4
"""The weight of all operating costs, as a share of rail's gain: enough to settle ties."""
MOST_LEGS, _MOST_OFFERS = 60, 500
"""A carrier with more legs is worked on by regions."""


class Blocks:
    def __init__(self, relaxation: Relaxation, form: Formulation) -> None:
        self.form, self.model = form, form.model
        self.gain = -form.model.objective(relaxation.x)
        self.gain_per_leg = self.gain / len(form.model.network.legs)
        self._pieces = relaxation.wide_pieces()
        costs = form.effort / form.effort[form.variables.hauls].mean()
        self._thrift = _THRIFT * gain_per_train(form) * costs

    def block(self, free: Mask, x: Floats) -> tuple[Master, Program]:
        master = Master(self.form, self._pieces, free, x)
        return master, replace(master.program, cost=master.weighted(self._thrift))

    def solver(self, free: Mask, x: Floats, clock: Clock) -> tuple[Master, LinearSolver]:
        master, program = self.block(free, x)
        return master, LinearSolver(program, clock, master.units, unperturbed=True)

    def region(self, carriers: list[int], random: np.random.Generator) -> Mask:
        """These carriers' columns. On a large network, only the trains round one yard are free."""
        form, model, network = self.form, self.model, self.model.network
        own, free = form.variables, form.of_carriers(carriers)
        legs = np.isin(network.owner, carriers)
        if np.count_nonzero(legs) <= MOST_LEGS * len(carriers):
            return free
        legs = self._legs_near(legs, MOST_LEGS * len(carriers), random)
        offers = np.zeros(len(own.tonnes), dtype=bool)
        offers[model.step_offer[legs[model.step_leg]]] = True
        steps = np.flatnonzero(offers[model.step_offer])
        crossed = legs.copy()
        crossed[model.step_leg[steps]] = crossed[model.step_leg[steps] ^ 1] = True
        free[own.tonnes] = offers
        free[own.loaded] = np.isin(own.load_cargo, own.step_cargo[steps])
        free[own.wagons] = crossed[own.stock_leg]
        free[own.hauls], free[own.trains] = legs[network.haul_leg], legs[own.mixed_legs]
        if form.chains:
            hauls, starts = flattened(form.chains)
            free[form.through] = np.logical_or.reduceat(free[own.hauls[hauls]], starts[:-1])
        return free

    def _legs_near(self, among: Mask, most: int, random: np.random.Generator) -> Mask:
        network = self.model.network
        offers = np.bincount(self.model.step_leg, minlength=len(among))
        yards = np.zeros(len(network.yards), dtype=bool)
        yards[network.start[random.choice(np.flatnonzero(among))]] = True
        while True:
            inside = among & yards[network.start] & yards[network.end]
            if np.count_nonzero(inside) >= most or offers[inside].sum() >= _MOST_OFFERS:
                return inside
            outside = among & ~yards[network.end]
            next_door = outside & yards[network.start]
            yards[
                network.end[
                    random.choice(np.flatnonzero(next_door if next_door.any() else outside))
                ]
            ] = True


def stages(master: Master, roles: tuple[Role, ...]) -> list[Indexes]:
    return [np.flatnonzero(master.roles == role) for role in roles]


def in_use(form: Formulation, x: Floats) -> Mask:
    """All but the routes and through trains that ``x`` leaves at 0, which are most columns."""
    own = form.variables
    used = (x > 1e-9) | ~np.isin(form.roles, (Role.TONNES, Role.THROUGH))
    used[own.loaded] = (own.cargo_tonnes(x) > 1e-9)[own.load_cargo] | (x[own.loaded] > 1e-9)
    return used


def leg_trains(form: Formulation) -> Mask:
    """The column that holds each leg's trains."""
    single = ~np.isin(form.legs, form.variables.mixed_legs)
    return (form.roles == Role.TRAINS) | ((form.roles == Role.HAULS) & single)
