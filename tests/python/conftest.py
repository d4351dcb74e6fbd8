"""These tests import the installed package, and hold it to the command built beside it."""

import numpy as np
import pytest


@pytest.fixture
def example():
    """The paper's game: ego's two objectives, and the opponent's weighted costs."""
    progress = np.array([[0.0, 1, 2], [-1, 0, 1], [-2, -1, 0]])
    safety = np.array([[0.0, 1, 2], [1, 2, 3], [2, 3, 4]])
    return progress, safety, safety - 2 * progress
