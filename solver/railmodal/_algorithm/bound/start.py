"""What one linear programme leaves for the next, by name, so that it serves another scenario."""

from dataclasses import dataclass

import numpy as np

from ..._model import Chain, Chains, Floats, Formulation, Indexes, Keys, Mask
from .master import Basis

_CHAINS_A_HAUL = 6


@dataclass(frozen=True)
class Start:
    basis: Basis
    limits: Keys
    """Those that were in the programme."""
    chains: tuple[Chain, ...]
    found_by: Chains
    hauls: Keys
    """The names of the hauls in ``chains``."""
    priced_rows: Keys
    duals: Floats
    frugal: Keys
    offers: Keys

    @classmethod
    def after(
        cls,
        form: Formulation,
        basis: Basis,
        left_out: Indexes,
        duals: Floats,
        frugal: Mask | None = None,
    ) -> "Start":
        chains, hauls = form.chains, form.model.network.haul_keys
        if len(chains) > _CHAINS_A_HAUL * len(hauls):
            basic = np.isin(form.column_keys[form.through], basis.columns).tolist()
            chains = tuple(own for own, used in zip(chains, basic, strict=True) if used)
        limits = form.row_keys[np.setdiff1d(form.limit_rows, left_out, assume_unique=True)]
        priced, carriers = np.flatnonzero(duals), form.model.network.carrier_keys
        carriers = carriers[:0] if frugal is None else carriers[frugal]
        return cls(
            basis,
            limits,
            chains,
            form.model.chains,
            hauls,
            form.row_keys[priced],
            duals[priced],
            carriers,
            form.model.offer_keys,
        )

    def chains_in(self, form: Formulation) -> list[Chain]:
        if self.found_by is form.model.chains:
            return list(self.chains)
        now = _places(self.hauls, form.model.network.haul_keys).tolist()
        moved = (tuple(now[haul] for haul in own) for own in self.chains)
        return form.model.chains.allowed(own for own in moved if -1 not in own)

    def left_out_of(self, form: Formulation) -> Indexes:
        return form.limit_rows[~np.isin(form.row_keys[form.limit_rows], self.limits)]

    def duals_in(self, form: Formulation) -> Floats:
        return np.append(self.duals, 0.0)[_places(form.row_keys, self.priced_rows)]


def _places(keys: Keys, among: Keys) -> Indexes:
    """−1 for a key that is not there."""
    order = np.argsort(among)
    found = np.append(order, -1)[np.searchsorted(among[order], keys)]
    return np.where(np.append(among, np.uint64(0))[found] == keys, found, -1)
