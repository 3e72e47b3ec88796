"""The declarations of <nasbench/nasbench.h>."""

import ctypes
import errno
import re
from ctypes import POINTER, c_char, c_char_p, c_double, c_int, c_int64, c_uint32, c_void_p
from pathlib import Path

PREFIX = Path(__file__).resolve().parent / "native"
FAILED = 1
Notice = ctypes.CFUNCTYPE(None, c_void_p, c_char_p)


class Error(ctypes.Structure):
    _fields_ = [("message", c_char * 512)]


class Array(ctypes.Structure):
    _fields_ = [("entries", c_void_p), ("type", c_int), ("dimensions", c_int), ("shape", c_int64 * 3)]


class Places(ctypes.Structure):
    _fields_ = [("count", c_int64), ("rows", c_void_p), ("columns", c_void_p)]


class Options(ctypes.Structure):
    _fields_ = [("size", c_uint32), ("method", c_char_p), ("precond", c_char_p), ("index", c_char_p),
                ("plugin_path", c_char_p), ("level", c_int), ("threads", c_int), ("quad", c_int),
                ("tolerance", c_double), ("array", POINTER(Array)), ("precond_array", POINTER(Array)),
                ("interrupt", POINTER(c_int)), ("vectors", c_int), ("notice", Notice),
                ("notice_context", c_void_p), ("ring", c_int), ("places", POINTER(Places)),
                ("precond_places", POINTER(Places))]


class VectorReport(ctypes.Structure):
    _fields_ = [("error", c_double), ("is_accurate", c_int), ("description", c_char * 512)]


def _load() -> ctypes.CDLL:
    """A CDLL releases the GIL in each call."""
    loaded = ctypes.CDLL(str(PREFIX / "lib/libnasbench.so.1"), use_errno=True)
    problem = [c_char_p, c_int64, POINTER(Options)]
    signatures: dict[str, tuple[object, list[object]]] = {
        "plan_create": (c_int, [*problem, POINTER(c_void_p), POINTER(Error)]),
        "check": (c_int, [*problem, POINTER(c_int64), POINTER(Error)]),
        "plan_free": (None, [c_void_p]),
        "fill": (c_int, [c_void_p, c_int64, c_int64, c_void_p, POINTER(Error)]),
        "fill_vectors": (c_int, [c_void_p, c_void_p, POINTER(VectorReport), POINTER(Error)]),
        "is_complex": (c_int, [c_void_p]),
        "is_accurate": (c_int, [c_void_p]),
        "order": (c_int64, [c_void_p]),
        "error_estimate": (c_double, [c_void_p]),
        "method": (c_char_p, [c_void_p]),
        "verdict": (c_char_p, [c_void_p]),
        "warning": (c_char_p, [c_void_p, c_int]),
    }
    for name, (result, arguments) in signatures.items():
        function = getattr(loaded, f"nasbench_{name}")
        function.restype, function.argtypes = result, arguments
    return loaded


library = _load()


_IN_PYTHON = [(r"--ring", "ring=True"), (r"--n (\d+)", r"n=\1"), (r"--method (\w+)", r"method='\1'"),
              (r"--index", "subset_by_index"), (r"--tolerance", "tol"), (r"its own --symbol", "its own call"),
              (r"--([a-z]+)", r"\1"), (r"\(array\)", "a"), (r"\(precond\)", "precond")]


def in_python(message: bytes) -> str:
    """The library's messages name the command's flags."""
    text = message.decode(errors="replace")
    if "--" not in text and "(" not in text:
        return text
    for flag, argument in _IN_PYTHON:
        text = re.sub(rf"(?<![^ ]){flag}", argument, text)
    return text


def check(status: int, error: Error) -> None:
    if status != 0:
        message = in_python(error.message)
        if status != FAILED:
            raise ValueError(message)
        raise MemoryError(message) if ctypes.get_errno() == errno.ENOMEM else RuntimeError(message)
