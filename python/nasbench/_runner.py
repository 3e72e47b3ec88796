"""Speaks the protocol of the method `script` for a function: python3 runner.py FILE

It is also installed apart from the package, so it imports none of it."""

import importlib.util
import math
import operator
import os
import sys
import time
import traceback
from typing import Any, Callable, Hashable, Iterable, NoReturn, Optional, TextIO, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

Reals = NDArray[np.float64]
Kept = TypeVar("Kept")


class NotApplicable(Exception):
    """The method does not cover this problem, so its row is skipped."""


class Problem:
    """What a method ``function(problem, n, level)`` can ask about T_n(f) x = lambda T_n(g) x.

    A question that has no answer, such as f for a matrix without a symbol, skips the row unless it is caught.

    Attributes
    ----------
    has_preconditioner : bool
        If not, g is 1.
    depends_on_n : bool
        The symbol changes with the order.
    bandwidth : float
        The half-bandwidth; infinite for a dense matrix.
    wanted : tuple of int
        Only the eigenvalues between these two indices, counted from 1, are compared.
    """

    def __init__(self, reader: TextIO, writer: TextIO) -> None:
        self._reader, self._writer = reader, writer
        preconditioned, varies, bandwidth = map(int, reader.readline().split()[2:5])
        self.has_preconditioner, self.depends_on_n = bool(preconditioned), bool(varies)
        self.bandwidth = bandwidth if bandwidth >= 0 else math.inf
        self.wanted = (0, 0)
        self._n = 0
        self._offset = 0.0
        # A bill has the seconds of each item of set-up that was used.
        self._bill: dict[Hashable, float] = {}
        self._kept: dict[Hashable, tuple[object, dict[Hashable, float]]] = {}

    def f(self, theta: ArrayLike, n: Optional[int] = None) -> Reals:
        """The symbol at any angles. If it depends on the order, n is by default the one being solved."""
        return self._values("f", theta, n)

    def g(self, theta: ArrayLike, n: Optional[int] = None) -> Reals:
        """The preconditioner's symbol, as for `f`."""
        return self._values("g", theta, n)

    def column(self, n: int, which: str = "f") -> Reals:
        """The first column of the real symmetric T_n(f), or of T_n(g)."""
        return self._ask(f"@column {_matrix_name(which)} {operator.index(n)}")

    def entries(self, n: int, which: str = "f") -> tuple[NDArray[np.intp], NDArray[np.intp], NDArray[Any]]:
        """Rows and columns, from 0, and values of the nonzero entries on and below the diagonal of any matrix."""
        numbers = self._ask(f"@entries {_matrix_name(which)} {operator.index(n)}")
        rows, columns, real, imaginary = numbers.reshape(-1, 4).T
        return rows.astype(np.intp) - 1, columns.astype(np.intp) - 1, real + 1j * imaginary if imaginary.any() else real

    def matrix(self, n: int, which: str = "f") -> NDArray[Any]:
        """The whole matrix, of any kind, as a dense array."""
        rows, columns, values = self.entries(n, which)
        whole = np.zeros((n, n), values.dtype)
        whole[columns, rows] = values.conj()
        whole[rows, columns] = values
        return whole

    def eigenvalues(self, n: int) -> Reals:
        """The reference's eigenvalues at any order. They cost what their solve did, even if it is cached."""
        return self._ask(f"@eigenvalues {operator.index(n)}")

    def keep(self, key: Hashable, make: Callable[[], Kept]) -> Kept:
        """``make()``, which is called once for a key. Its time is the set-up of every row that asks for the key."""
        start = self._clock()
        if key not in self._kept:
            outer, self._bill = self._bill, {}
            try:
                value = make()
                self._kept[key] = value, {**self._bill, key: self._clock() - start}
            finally:
                self._bill.update(outer)
        self._bill.update(self._kept[key][1])
        self._set_clock(start)
        return cast(Kept, self._kept[key][0])

    def skip(self, reason: str) -> NoReturn:
        """Declines this problem."""
        raise NotApplicable(reason)

    def _clock(self) -> float:
        """The time less the traffic, plus what the answers cost the host."""
        return time.perf_counter() + self._offset

    def _set_clock(self, seconds: float) -> None:
        self._offset = seconds - time.perf_counter()

    def _send(self, heading: str, numbers: Iterable[object] = ()) -> None:
        sys.stdout.flush()
        self._writer.write(f"{' '.join(heading.split())}\n{' '.join(map(_digits, numbers))}\n")
        self._writer.flush()

    def _ask(self, question: str, angles: Iterable[object] = ()) -> Reals:
        start = self._clock()
        self._send(question, angles)
        word, _, rest = self._reader.readline().strip().partition(" ")
        if word != "answer":
            self._set_clock(start)
            raise NotApplicable(rest) if word == "skip" else RuntimeError(rest)
        numbers = np.array(self._reader.readline().split(), dtype=np.float64)
        self._set_clock(start + float(rest.split()[1]))
        return numbers

    def _values(self, which: str, theta: ArrayLike, n: Optional[int]) -> Reals:
        angles = _real(theta, "the angles")
        order = self._n if n is None else operator.index(n)
        return self._ask(f"@values {which} {order} {angles.size}", angles.flat).reshape(angles.shape)[()]

    def _solve(self, function: "Method", n: int, level: int, first: int, last: int) -> None:
        self._n, self.wanted, self._bill = n, (first, last), {}
        self._set_clock(0)
        returned = function(self, n, level)
        seconds = max(self._clock(), 0)
        values = _real(returned, "the eigenvalues")
        if values.ndim > 1 and values.size not in values.shape:
            raise TypeError(f"the eigenvalues must be a vector, not of shape {values.shape}")
        self._send(f"@result {values.size} {sum(self._bill.values()):.9f} {seconds:.9f}", values.flat)


Method = Callable[[Problem, int, int], ArrayLike]


def _matrix_name(which: str) -> str:
    if which not in ("f", "g"):
        raise ValueError(f"the matrix is 'f' or 'g', not {which!r}")
    return which


def _real(numbers: object, noun: str) -> NDArray[Any]:
    array = np.asarray(numbers)
    if numbers is None or array.dtype.kind not in "fiuO":
        raise TypeError(f"{noun} must be real numbers, not {'None' if numbers is None else array.dtype}")
    return array


def _digits(number: object) -> str:
    """A double goes as its exact value, to the host's 36 digits. Wider numbers print all of their own."""
    return f"{number:.36g}" if isinstance(number, float) else str(number)


def _describe(failure: BaseException) -> str:
    frames = [frame for frame in traceback.extract_tb(failure.__traceback__)
              if frame.filename != __file__ and not frame.filename.startswith("<frozen")]
    own = [frame for frame in frames if frame.filename == frames[0].filename]
    place = f" ({os.path.basename(own[-1].filename)}, line {own[-1].lineno})" if own else ""
    return f"{type(failure).__name__}: {str(failure)[:400]}{place}"


def serve(load: Callable[[], Method], reader: TextIO, writer: TextIO) -> None:
    """Solves for one problem until the host hangs up."""
    problem, function = Problem(reader, writer), None
    while task := reader.readline().split():
        try:
            function = function or load()
            problem._solve(function, *map(int, task[1:5]))
        except NotApplicable as reason:
            problem._send(f"@skip {reason}")
        except (Exception, SystemExit) as failure:
            problem._send(f"@error {_describe(failure)}")


def _load(path: str) -> Method:
    sys.path[0] = os.path.dirname(os.path.abspath(path))
    spec = importlib.util.spec_from_file_location("nasbench_method", path)
    assert spec is not None and spec.loader is not None
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    if not callable(getattr(module, "eigenvalues", None)):
        raise NameError(f"{path} has no function eigenvalues(problem, n, level)")
    return cast(Method, module.eigenvalues)


if __name__ == "__main__":
    serve(lambda: _load(sys.argv[1]), sys.stdin, sys.stdout)
