"""The calls that SciPy's users know, and a lazy spectrum."""

import operator
from typing import Any, Iterator, Literal, Optional, Sequence, SupportsIndex, Union, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._matrix import Matrix
from ._plan import Order, Problem, Solution, whole

_AT_ONCE = 1 << 20


def _solve(problem: Problem, subset: Optional[Sequence[int]], with_vectors: bool) -> Solution:
    indices = None
    if subset is not None:
        if np.shape(subset) != (2,):
            raise ValueError(f"subset_by_index must be a pair (lo, hi), not {subset!r}")
        low, high = (whole(end, "an index") for end in subset)
        if not 0 <= low <= high < problem.order():
            raise ValueError(f"subset_by_index must have 0 <= lo <= hi < {problem.order()}, not ({low}, {high})")
        indices = [range(low, high + 1)]
    solution = problem.solve(indices, with_vectors)
    solution.warn(stacklevel=3)
    return solution


def eigvalsh(a: Matrix, n: Union[Order, Matrix] = None, *, precond: Optional[Matrix] = None,
             subset_by_index: Optional[Sequence[int]] = None, method: str = "auto", tol: Optional[float] = None,
             ring: bool = False, b: Optional[Matrix] = None) -> NDArray[np.float64]:
    """Find eigenvalues of a Hermitian matrix.

    Parameters
    ----------
    a : array_like, sparse matrix, path or str
        The first column of a Toeplitz matrix; any whole matrix; blocks of shape (blocks, s, s); a file with one of
        these; or a symbol such as ``"fl:2"`` or ``"lag:1/(1+k)"``. Fractions, decimals, large integers and long
        doubles keep their digits.
    n : int, optional
        The order, by default that of `a`. A column is cut, or padded with zeros. A band that repeats is stretched.
        A matrix in this place is `precond`, as in SciPy.
    precond, b : optional
        A positive definite G in the same forms, for the problem A x = lambda G x.
    subset_by_index : (int, int), optional
        The first and the last index that is wanted, counted from 0.
    method : str, optional
        Such as ``"DC"`` or ``"NAS:n1=200"``. By default, the quickest that is accurate enough.
    tol : float, optional
        An error of ``tol * max|lambda|`` is enough. By default, each value is to be right to 1e-15.
    ring : bool, optional
        The band or blocks wrap around, and so do those of G.

    Returns
    -------
    w : ndarray
        The eigenvalues, ascending.

    Raises
    ------
    ValueError
        If the input is bad, or no method can do the problem.

    Warns
    -----
    AccuracyWarning
        If the result is less accurate than was asked for.

    Examples
    --------
    >>> eigvalsh([2, -1], 3)
    array([0.58578644, 2.        , 3.41421356])
    """
    return _solve(Problem(a, n, precond, method, tol, ring, b), subset_by_index, False).values


@overload
def eigh(a: Matrix, n: Union[Order, Matrix] = None, *, precond: Optional[Matrix] = None,
         subset_by_index: Optional[Sequence[int]] = None, method: str = "auto", tol: Optional[float] = None,
         ring: bool = False, b: Optional[Matrix] = None,
         eigvals_only: Literal[False] = False) -> tuple[NDArray[np.float64], NDArray[Any]]: ...


@overload
def eigh(a: Matrix, n: Union[Order, Matrix] = None, *, eigvals_only: bool, **options: Any) -> Any: ...


def eigh(a: Matrix, n: Union[Order, Matrix] = None, *, precond: Optional[Matrix] = None,  # type: ignore[misc]
         subset_by_index: Optional[Sequence[int]] = None, method: str = "auto", tol: Optional[float] = None,
         ring: bool = False, b: Optional[Matrix] = None, eigvals_only: bool = False) -> Any:
    """Find eigenvalues and eigenvectors of a Hermitian matrix.

    Parameters
    ----------
    a, n, precond, subset_by_index, method, tol, ring, b
        As for `eigvalsh`.
    eigvals_only : bool, optional
        Return `w` alone.

    Returns
    -------
    w : ndarray
        The eigenvalues, ascending.
    v : ndarray
        One column for each, complex if the input is. They are orthonormal, with G if there is one. The first
        entry above half the largest modulus is real and positive.

    Warns
    -----
    AccuracyWarning
        As for `eigvalsh`, and if a vector may be off by an angle above both 1e-8 and `tol`.

    Examples
    --------
    >>> eigh([2, -1], 3, subset_by_index=(0, 0))[1].T
    array([[0.5       , 0.70710678, 0.5       ]])
    """
    solution = _solve(Problem(a, n, precond, method, tol, ring, b), subset_by_index, not eigvals_only)
    return solution.values if eigvals_only else (solution.values, solution.vectors)


class Spectrum:
    """The ascending eigenvalues of a matrix, found when they are indexed or sliced.

    Each access chooses its own method and solves afresh, so one slice or one array of indices is far quicker
    than many single ones.

    Parameters
    ----------
    a, n, precond, method, tol, ring, b
        As for `eigvalsh`.

    Examples
    --------
    >>> s = Spectrum("fl:2", 10**12)
    >>> len(s), s[-1], s.method
    (1000000000000, 16.0, 'PHASE')
    """

    def __init__(self, a: Matrix, n: Union[Order, Matrix] = None, *, precond: Optional[Matrix] = None,
                 method: str = "auto", tol: Optional[float] = None, ring: bool = False,
                 b: Optional[Matrix] = None) -> None:
        self._problem = Problem(a, n, precond, method, tol, ring, b)
        self._order = self._problem.checked_order()
        self._latest: Optional[tuple[str, float, str]] = None

    def __len__(self) -> int:
        return self._order

    def __repr__(self) -> str:
        return f"<nasbench.Spectrum of {self._order} eigenvalues>"

    def _ascending(self, indices: Sequence[range]) -> NDArray[np.float64]:
        solution = self._problem.solve(indices)
        self._latest = solution.method, solution.error, solution.verdict
        solution.warn(stacklevel=4)
        return solution.values

    def _values(self, indices: range) -> NDArray[np.float64]:
        if not indices:
            return np.empty(0)
        direction = 1 if indices.step > 0 else -1
        ascending = indices[::direction] if len(indices) > 1 else range(indices[0], indices[0] + 1)
        return self._ascending([ascending])[::direction]

    def _chosen(self, key: NDArray[Any]) -> NDArray[np.float64]:
        if key.dtype == bool and key.shape == (self._order,):
            key = np.flatnonzero(key)
        if key.size == 0:
            return np.empty(key.shape)
        if key.dtype.kind not in "iu":
            raise IndexError(f"indices must be integers, or a mask of {self._order} booleans")
        if int(key.min()) < -self._order or int(key.max()) >= self._order:
            raise IndexError(f"an index is outside a spectrum of {self._order} eigenvalues")
        distinct, places = np.unique(key.astype(np.int64) % self._order, return_inverse=True)
        runs = np.split(distinct, np.flatnonzero(np.diff(distinct) > 1) + 1)
        return self._ascending([range(run[0], run[-1] + 1) for run in runs])[places].reshape(key.shape)

    @overload
    def __getitem__(self, key: int) -> float: ...

    @overload
    def __getitem__(self, key: Union[slice, NDArray[Any], Sequence[int]]) -> NDArray[np.float64]: ...

    @overload
    def __getitem__(self, key: SupportsIndex) -> Any: ...

    def __getitem__(self, key: Any) -> Any:
        if np.ndim(key) > 0 and not isinstance(key, tuple):
            return self._chosen(np.asarray(key))
        if isinstance(key, slice):
            return self._values(range(self._order)[key])
        if not -self._order <= operator.index(key) < self._order:
            raise IndexError(f"index {key} is outside a spectrum of {self._order} eigenvalues")
        index = operator.index(key) % self._order
        return float(self._values(range(index, index + 1))[0])

    def __iter__(self) -> Iterator[float]:
        for first in range(0, self._order, _AT_ONCE):
            yield from self[first:first + _AT_ONCE].tolist()

    def __array__(self, dtype: DTypeLike = None, copy: Optional[bool] = None) -> NDArray[Any]:
        return np.asarray(self[:], dtype)

    def _verdict(self) -> tuple[str, float, str]:
        if self._latest is None:
            self._values(range(self._order)[::max(1, self._order - 1)])
        assert self._latest is not None
        return self._latest

    @property
    def method(self) -> str:
        """The method of the latest access; before any, of the two extreme eigenvalues."""
        return self._verdict()[0]

    @property
    def error(self) -> float:
        """The estimated absolute error of the same values; NaN if the method has no estimate."""
        return self._verdict()[1]

    @property
    def description(self) -> str:
        """The method and its accuracy in words, and the structure that a whole matrix was seen to have."""
        return self._verdict()[2]
