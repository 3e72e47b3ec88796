"""Random problems of each kind, with their matrices as SciPy builds them."""

import os

import numpy as np
import scipy.linalg
import scipy.signal
import scipy.sparse

ROUNDS = max(1, int(os.environ.get("NASBENCH_ROUNDS", "8")) // 8)
SEED = int(os.environ.get("NASBENCH_SEED", "0"))


def spell(numbers):
    return ",".join(f"{z.real!r}{z.imag:+}i" if z.imag else repr(z.real) for z in map(complex, np.ravel(numbers)))


def block_spec(blocks):
    return "band:" + spell(blocks) if len(blocks[0]) == 1 else "block:" + ":".join(map(spell, blocks))


def block_matrix(blocks, n):
    count = n // len(blocks[0]) + len(blocks)
    lower = sum(scipy.sparse.kron(scipy.sparse.eye(count, k=-lag), block / (1 if lag else 2), "csr")
                for lag, block in enumerate(blocks))
    return (lower + lower.conj().T)[:n, :n]


def draw_blocks(random, size, reach, is_complex, shift=0):
    """Eighths, so that structure such as a repeated mode or a zero pivot comes up, and text is exact."""
    shape = (reach + 1, size, size)
    blocks = (random.integers(-8, 9, shape) + 1j * is_complex * random.integers(-8, 9, shape)) / 8
    blocks = blocks * (random.random(shape) < 0.75)
    blocks[0] += blocks[0].conj().T
    blocks[0] += shift * np.abs(blocks).sum() * np.eye(size) + shift * np.eye(size)
    return blocks if is_complex else blocks.real


def with_corners(matrix, corners):
    n, parts = matrix.shape[0], [scipy.sparse.coo_matrix(corner) for corner in corners]
    gap = n - sum(len(corner) for corner in corners)
    return matrix + scipy.sparse.block_diag([parts[0], scipy.sparse.coo_matrix((gap, gap)), parts[1]], "csr")


def arma_matrix(ar, ma, n):
    response = scipy.signal.lfilter([1, *ma], [1, *-ar], np.eye(1, n + 3000)[0])
    return scipy.sparse.csr_matrix(scipy.linalg.toeplitz(np.correlate(response, response, "full")[n + 2999:][:n]))


def draw(random, kind, n, folder):
    """The arguments of eig, and the matrices F and G; G may be None."""
    is_complex = "complex" in kind
    size = int(random.integers(2, 4)) if "block" in kind else 1
    blocks = draw_blocks(random, size, int(random.integers(2, 5)) if size == 1 else 1, is_complex)
    spec, matrix = block_spec(blocks), block_matrix(blocks, n)
    if "arma" in kind:
        root, ma = 0.9 * random.random() * np.exp(3j * random.random()), random.integers(-8, 9, 2) / 8
        ar = np.array([2 * root.real, -abs(root)**2])
        spec, matrix = f"arma:ar={spell(ar)}:ma={spell(ma)}", arma_matrix(ar, ma, n)
    if "corner" in kind:
        corners = [draw_blocks(random, int(random.integers(1, 4)), 0, is_complex)[0] for _ in range(2)]
        np.save(folder / "sample.npy", with_corners(block_matrix(blocks, 24 + n % size), corners).toarray())
        spec, matrix = f"matrix:{folder}/sample.npy", with_corners(matrix, corners)
    if "pencil" not in kind:
        return [spec], matrix, None
    weights = draw_blocks(random, int(random.integers(1, 3)) if size < 3 else 1, 1, is_complex, 2)
    return [spec, "--precond", block_spec(weights)], matrix, block_matrix(weights, n)
