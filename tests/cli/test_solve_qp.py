"""Holds the closed forms to Clarabel, an interior-point solver, on the problems as stated."""

import itertools
import json
import math

import clarabel
import numpy as np
import pytest
from scipy import sparse

# Large enough for the solver to tell a feasible target from an infeasible one.
EPSILON = 1e-3
SHAPES = [(1, 1), (1, 4), (5, 1), (3, 3), (4, 4), (5, 3), (3, 5), (6, 4)]


class Qp:
    """Minimises the summed squares of all its matrices but phi."""

    def __init__(self, shape, adjustments):
        self.shape = shape
        count = (adjustments + 1) * math.prod(shape)
        # Each unknown is its row of coefficients, so that constraints read as they are printed.
        self.phi, *self.adjustments = np.eye(count).reshape(-1, *shape, count)
        self.squared = np.arange(count) >= math.prod(shape)
        self.equal, self.at_least = [], []

    def ego_follows_phi(self, costs, error):
        rows, columns = map(range, self.shape)
        for (i, k), j in itertools.product(itertools.combinations(rows, 2), columns):
            left = error[i, j] - error[k, j] - (self.phi[i, j] - self.phi[k, j])
            self.equal.append((left, costs[k, j] - costs[i, j]))

    def opponent_follows_phi(self, costs, error):
        rows, columns = map(range, self.shape)
        for i, (j, k) in itertools.product(rows, itertools.combinations(columns, 2)):
            left = error[i, j] - error[i, k] - (self.phi[i, j] - self.phi[i, k])
            self.equal.append((left, costs[i, k] - costs[i, j]))

    def phi_is_least_at(self, target, margin_in_its_row):
        self.equal.append((self.phi[target], 0))
        for cell in np.ndindex(self.shape):
            if cell != target:
                margin = margin_in_its_row if cell[0] == target[0] else EPSILON
                self.at_least.append((self.phi[cell], margin))

    def solve(self):
        """The norm and the matrices, phi first, or None if it is infeasible."""
        constraints = self.equal + [(-left, -right) for left, right in self.at_least]
        settings = clarabel.DefaultSettings()
        settings.verbose = False
        settings.tol_gap_abs = settings.tol_gap_rel = 1e-12
        solution = clarabel.DefaultSolver(
            sparse.csc_matrix(np.diag(2.0 * self.squared)),
            np.zeros(len(self.squared)),
            sparse.csc_matrix(np.array([left for left, _ in constraints])),
            np.array([right for _, right in constraints], dtype=float),
            [clarabel.ZeroConeT(len(self.equal)), clarabel.NonnegativeConeT(len(self.at_least))],
            settings,
        ).solve()
        if str(solution.status).endswith("PrimalInfeasible"):
            return None
        assert str(solution.status).endswith("Solved")
        unknowns = np.array(solution.x)
        return np.linalg.norm(unknowns[self.squared]), unknowns.reshape(-1, *self.shape)


def least_adjustment(method, ego, opponent, target):
    qp = Qp(ego.shape[1:], 2 if method == "joint" else 1)
    error = qp.adjustments[0]
    qp.ego_follows_phi(ego[0], error)
    if method == "joint":
        qp.opponent_follows_phi(opponent[0], qp.adjustments[1])
        qp.phi_is_least_at(target, EPSILON)
        return qp.solve()

    # Equation 8, but for the ties that the method allows in the target's row.
    qp.opponent_follows_phi(opponent.sum(axis=0), 0 * error)
    qp.phi_is_least_at(target, 0)
    if method == "certified":
        row = target[0]
        for i, j in np.ndindex(qp.shape):
            if i != row:
                lead = ego[0][row, j] - ego[0][i, j]
                qp.at_least.append((error[i, j] - error[row, j], lead + EPSILON))
    return qp.solve()


def random_game(random, shape, kind):
    size = (2, 2, *shape)
    costs = random.uniform(0, 4, size) if kind == "distinct" else random.integers(0, 5, size) * 1.0
    if kind == "duplicates":
        costs[..., 0, :] = costs[..., -1, :]
        costs[..., 0] = costs[..., -1]
    # Conflicting objectives, and a column that the opponent likes, make for more candidates.
    costs[:, 1] -= costs[:, 0]
    costs[1, :, :, random.integers(shape[1])] -= 1
    return costs


def player(objectives):
    return {"objectives": [{"costs": costs.tolist()} for costs in objectives]}


@pytest.mark.parametrize("kind", ["distinct", "ties", "duplicates"])
@pytest.mark.parametrize("method", ["paper", "certified", "joint"])
@pytest.mark.unsanitized
def test_adjustments_are_the_least(program, method, kind):
    random = np.random.default_rng(1)
    feasible = []
    for shape in SHAPES * 4:
        ego, opponent = random_game(random, shape, kind)
        game = json.dumps({"ego": player(ego), "opponent": player(opponent)})
        result = program.json("solve", "-", "--method", method, "--epsilon", EPSILON, input=game)
        for candidate in result["candidates"]:
            target = (candidate["row"], candidate.get("column", result["column"]))
            answer = least_adjustment(method, ego, opponent, target)
            feasible.append(candidate["feasible"])
            assert candidate["feasible"] == (answer is not None), game
            if answer is None:
                continue
            norm, matrices = answer
            assert candidate["norm"] ** 2 == pytest.approx(norm**2, abs=1e-7), game
            assert result["adjustment_norm"] <= norm + 1e-6
            if target == (result["target_row"], result["column"]):
                keys = ["potential", "adjustment", "opponent_adjustment"][: len(matrices)]
                np.testing.assert_allclose([result[key] for key in keys], matrices, atol=1e-4)
    assert sum(feasible) >= 8
    assert method == "joint" or not all(feasible)
