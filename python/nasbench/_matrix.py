"""A matrix as the user holds it, made ready for the library with all its digits."""

import ctypes
import numbers
import os
import re
from typing import Any, NamedTuple, Optional, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import Array, Places

Matrix = Union[str, "os.PathLike[str]", ArrayLike, Any]

_KINDS: list[Any] = [np.float64, np.complex128, np.float32, np.complex64, np.longdouble, np.clongdouble]
_TEXT = len(_KINDS)
_WHOLE_IN_DOUBLE = 2**53


class Entries(NamedTuple):
    """A copy, which the caller cannot change while the library or a lazy spectrum has it."""

    values: Any  # an array of numbers, or of pointers to texts
    type: int
    shape: tuple[int, ...]
    is_complex: bool
    places: Optional[NDArray[np.int64]] = None  # the rows and the columns, if it is sparse

    def described(self) -> tuple[Any, Any]:
        address = ctypes.addressof(self.values) if self.type == _TEXT else self.values.ctypes.data
        array = ctypes.pointer(Array(address, self.type, len(self.shape), self.shape))
        if self.places is None:
            return array, None
        return array, ctypes.pointer(Places(len(self.values), *(row.ctypes.data for row in self.places)))

    def order(self) -> int:
        return self.shape[0] * (self.shape[1] if len(self.shape) == 3 else 1)


def encoded(text: str) -> bytes:
    if not isinstance(text, str) or "\0" in text:
        raise ValueError(f"{text!r} is not a text without NUL")
    return os.fsencode(text)


def _ratio(number: Any) -> str:
    if isinstance(number, numbers.Rational):
        return f"{int(number.numerator):+}/{int(number.denominator)}"
    if hasattr(number, "_mpf_") and number._mpf_[1]:  # mpmath's and SymPy's floats
        is_negative, digits, exponent, _ = number._mpf_
        return f"{'+-'[is_negative]}{int(digits) << max(0, exponent)}/{1 << max(0, -exponent)}"
    if hasattr(number, "evalf") and number.is_real and not number.is_Float:
        return _ratio(number.evalf(190))
    return "{:+}/{}".format(*(number if hasattr(number, "as_integer_ratio") else float(number)).as_integer_ratio())


def _spelled(number: Any) -> str:
    if isinstance(number, str):
        return number
    complex(number)  # which overflows where the eigenvalues would
    real, imaginary = number.as_real_imag() if hasattr(number, "as_real_imag") else (number.real, number.imag)
    return _ratio(real) + (f"{_ratio(imaginary)}i" if imaginary != 0 else "")


def _of_objects(array: NDArray[Any]) -> Entries:
    try:
        texts = [_spelled(number) for number in array.flat]
    except (AttributeError, TypeError, ValueError, OverflowError) as failure:
        raise ValueError(f"the array must hold finite numbers that fit a double, and no NaN: {failure}") from None
    is_complex = any(isinstance(number, (complex, np.complexfloating)) for number in array.flat)
    return Entries((ctypes.c_char_p * len(texts))(*map(encoded, texts)), _TEXT, array.shape, is_complex)


def _is_large(array: NDArray[Any]) -> bool:
    return array.size > 0 and bool(max(array.real.max(), -float(array.real.min())) >= _WHOLE_IN_DOUBLE)


def _of_numbers(array: NDArray[Any]) -> Entries:
    if array.dtype.kind in "fc":
        kind: Any = np.float32 if array.dtype.itemsize == 2 else array.dtype.type
    else:
        kind = np.longdouble if _is_large(array) else np.float64
    return Entries(array.astype(kind, copy=False), _KINDS.index(kind), array.shape, array.dtype.kind == "c")


def _of_array(a: Any) -> Entries:
    if isinstance(a, np.ma.MaskedArray) and np.ma.is_masked(a):  # type: ignore[no-untyped-call]
        raise ValueError("the array has masked entries")
    array = np.array(a, order="C")
    if array.dtype.kind not in "biufcO" or not 1 <= array.ndim <= 3:
        raise ValueError("a matrix is a symbol such as 'fl:2', a path, or numbers in one to three dimensions")
    # NumPy rounds a large integer in a list that has other numbers too.
    if isinstance(a, (list, tuple)) and array.dtype in (float, complex) and _is_large(array):
        objects = np.array(a, object)
        array = objects if any(isinstance(number, numbers.Integral) for number in objects.flat) else array
    if array.ndim == 2 and 1 in array.shape:
        array = array.ravel()
    return _of_objects(array) if array.dtype.kind == "O" else _of_numbers(array)


def _of_sparse(a: Any) -> Entries:
    if len(a.shape) != 2 or 1 in a.shape:
        return _of_array(a.toarray())
    listed = a.tocoo()
    return _of_numbers(np.array(listed.data))._replace(shape=a.shape,
                                                       places=np.array([listed.row, listed.col], np.int64))


def _is_path(text: str) -> bool:
    """Rather than the name of a symbol, which may have a dot too."""
    head = text.partition(":")[0]
    return bool(re.search(r"/|\.(txt|csv|tsv|dat|np[yz]|mat|mtx)$", head)) or ("." in head and os.path.isfile(head))


def taken(a: Matrix) -> Union[bytes, Entries]:
    """A symbol's text, or the entries."""
    if isinstance(a, os.PathLike) or (isinstance(a, str) and _is_path(a)):
        path = os.fsdecode(a)
        return encoded("file:" + ("./-" if path == "-" else path))
    if isinstance(a, str):
        return encoded(a)
    return _of_sparse(a) if hasattr(a, "tocoo") else _of_array(a)


def is_matrix(thing: Any) -> bool:
    """Rather than an order. One number in a list could be either."""
    return isinstance(thing, (str, os.PathLike)) or np.shape(thing) not in [(), (1,)]
