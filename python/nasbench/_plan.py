"""One problem, and one call of the library on it."""

import ctypes
import logging
import operator
import warnings
from typing import Any, NamedTuple, Optional, Sequence, Union

import numpy as np
from numpy.typing import NDArray

from ._interrupt import interruptibly
from ._library import Error, Notice, Options, VectorReport, check, in_python, library
from ._matrix import Entries, Matrix, encoded, is_matrix, taken

Order = Union[int, float, None]

_LARGEST_ORDER = 10**15
# Up to here, starting a thread would take as long as the work.
_QUICK_ORDER = 32


class AccuracyWarning(UserWarning):
    """A result is less accurate than was asked for. The message gives its estimated error."""


class Solution(NamedTuple):
    values: NDArray[np.float64]
    vectors: Optional[NDArray[Any]]
    method: str
    error: float
    verdict: str
    doubts: list[Warning]

    def warn(self, stacklevel: int) -> None:
        for doubt in self.doubts:
            warnings.warn(doubt, stacklevel=stacklevel + 1)


def _log(context: Optional[int], message: bytes) -> None:
    """Not a warning, which a filter could turn into an error: nothing is wrong with the result."""
    logging.getLogger("nasbench").warning("nasbench: %s", message.decode(errors="replace"))


_NOTICE = Notice(_log)


def whole(number: Any, name: str) -> int:
    try:
        return int(number) if isinstance(number, float) and number.is_integer() else operator.index(number)
    except TypeError:
        raise ValueError(f"{name} must be a whole number, not {number!r}") from None


class Problem:
    def __init__(self, a: Matrix, n: Union[Order, Matrix], precond: Optional[Matrix], method: str,
                 tol: Optional[float], ring: bool = False, b: Optional[Matrix] = None) -> None:
        second = [matrix for matrix in [precond, b] if matrix is not None]
        if n is not None and is_matrix(n):
            second, n = [*second, n], None
        if len(second) > 1:
            raise ValueError("give the second matrix once: as b, as precond, or in the place of n")
        self._f = taken(a)
        self._g = taken(second[0]) if second else None
        self._n = 0 if n is None else whole(n, "n")
        if n is not None and not 1 <= self._n <= _LARGEST_ORDER:
            raise ValueError(f"n must be from 1 to 1e15, not {self._n}")
        self._method = encoded(method)
        self._tolerance = 0.0 if tol is None else float(tol)
        self._ring = bool(ring)

    def _arguments(self) -> tuple[Optional[bytes], int, Options]:
        options = Options(ctypes.sizeof(Options), self._method, tolerance=self._tolerance, notice=_NOTICE,
                          ring=self._ring)
        if isinstance(self._g, Entries):
            options.precond_array, options.precond_places = self._g.described()
        elif self._g is not None:
            options.precond = self._g
        if isinstance(self._f, bytes):
            return self._f, self._n, options
        options.array, options.places = self._f.described()
        return None, self._n, options

    def checked_order(self) -> int:
        order, error = ctypes.c_int64(), Error()
        check(library.nasbench_check(*self._arguments(), order, error), error)
        return order.value

    def order(self) -> int:
        return self._n or (self._f.order() if isinstance(self._f, Entries) else self.checked_order())

    def solve(self, indices: Optional[Sequence[range]], with_vectors: bool = False) -> Solution:
        """The indices ascend, from 0. None is all."""
        flag = ctypes.c_int()
        if not isinstance(self._f, bytes) and not isinstance(self._g, bytes) and self.order() <= _QUICK_ORDER:
            return self._call(indices, with_vectors, flag)
        return interruptibly(lambda: self._call(indices, with_vectors, flag), flag)

    def _call(self, indices: Optional[Sequence[range]], with_vectors: bool, flag: ctypes.c_int) -> Solution:
        symbol, n, options = self._arguments()
        options.interrupt, options.vectors = ctypes.pointer(flag), with_vectors
        if indices is not None:
            options.index = b",".join(b"%d..%d:%d" % (part[0] + 1, part[-1] + 1, part.step) for part in indices)
        plan, error = ctypes.c_void_p(), Error()
        check(library.nasbench_plan_create(symbol, n, options, plan, error), error)
        try:
            found = _read(plan, indices or [range(library.nasbench_order(plan))], with_vectors)
        finally:
            library.nasbench_plan_free(plan)
        if found.vectors is not None and any(isinstance(m, Entries) and m.is_complex for m in [self._f, self._g]):
            return found._replace(vectors=found.vectors.astype(complex, copy=False))
        return found


def _read(plan: ctypes.c_void_p, indices: Sequence[range], with_vectors: bool) -> Solution:
    values, error = np.empty(sum(map(len, indices))), Error()
    vectors: Optional[NDArray[Any]] = None
    address = values.ctypes.data
    for part in indices:
        run = len(part) if part.step == 1 else 1
        for first in part[::run]:
            check(library.nasbench_fill(plan, first + 1, run, address, error), error)
            address += values.itemsize * run
    verdict = in_python(library.nasbench_verdict(plan))
    doubts: list[Warning] = []
    while (warning := library.nasbench_warning(plan, len(doubts))) is not None:
        doubts.append(UserWarning(in_python(warning)))
    if not library.nasbench_is_accurate(plan):
        doubts.append(AccuracyWarning(verdict))
    if with_vectors:
        kind = complex if library.nasbench_is_complex(plan) else float
        found = VectorReport()
        vectors = np.empty((library.nasbench_order(plan), len(values)), kind, order="F")
        check(library.nasbench_fill_vectors(plan, vectors.ctypes.data, found, error), error)
        if not found.is_accurate:
            doubts.append(AccuracyWarning(found.description.decode(errors="replace")))
    method = library.nasbench_method(plan).decode(errors="replace")
    return Solution(values, vectors, method, library.nasbench_error_estimate(plan), verdict, doubts)
