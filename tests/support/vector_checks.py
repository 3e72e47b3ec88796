"""Asks eig for vectors, and holds them to what it promises."""

import re

import numpy as np
from driver import DriverTest


def unit(vector):
    """Summed pairwise. The norm of a plain BLAS is off by 1e-14 at a million entries."""
    return vector / np.sqrt(np.sum(abs(vector)**2))


class VectorTest(DriverTest):
    def saved(self, array):
        path = self.folder() / "array.npy"
        np.save(path, array)
        return f"file:{path}"

    def solve(self, symbol, *arguments):
        """The values, the vectors, their stated error, and the line that states it."""
        path = self.folder() / "vectors.npy"
        done = self.succeeds("eig", "--symbol", symbol, *arguments, "--vectors", path)
        note, vectors = done.stderr.splitlines()[-1], np.load(path)
        stated = float(re.search(r"estimated error ([^ :]+)", note)[1])
        self.assertEqual("warning" in note, stated > 1.05e-8, note)
        for vector in vectors.T:
            lead = vector[np.argmax(abs(vector) > abs(vector).max() / 2)]
            self.assertTrue(lead.real > 0 and lead.imag == 0)
        return np.array(done.stdout.split(), float), vectors, stated, note

    def assert_pairs(self, f, g, values, vectors, residual=1e-13):
        """f and g multiply."""
        weighted = vectors if g is None else g @ vectors
        self.assertLess(abs(vectors.conj().T @ weighted - np.eye(len(values))).max(), 1e-12)
        misses = np.linalg.norm(f @ vectors - weighted * values, axis=0) / np.linalg.norm(vectors, axis=0)
        self.assertLessEqual(misses.max(), residual * abs(f).sum(axis=0).max())

    def assert_mirrored(self, vectors):
        for vector in vectors.T:
            self.assertTrue((vector == vector[::-1]).all() or (vector == -vector[::-1]).all())

    def assert_parallel(self, vectors, truth, most):
        for vector, true in zip(vectors.T, truth.T):
            true = unit(true)
            turn = np.sum(true.conj() * vector)
            self.assertLessEqual(np.linalg.norm(unit(vector) - true * turn / abs(turn)), most)
