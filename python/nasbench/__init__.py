"""Eigenvalues and eigenvectors of Hermitian Toeplitz matrices, at sizes that LAPACK cannot reach.

>>> import nasbench
>>> nasbench.eigvalsh([2, -1], 10**12, subset_by_index=(0, 0))
array([9.8696044e-24])
"""

from ._compare import compare
from ._plan import AccuracyWarning
from ._runner import Problem
from ._solve import Spectrum, eigh, eigvalsh
from ._version import VERSION

__version__ = VERSION
__all__ = ["AccuracyWarning", "Problem", "Spectrum", "compare", "eigh", "eigvalsh"]
