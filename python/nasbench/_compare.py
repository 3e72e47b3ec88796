"""`nasbench run`, by the command that the package carries, since it forks a worker for each method."""

import json
import re
import subprocess
import warnings
from typing import Any, Iterable, Optional, Union

from ._library import FAILED, PREFIX, in_python

Numbers = Union[int, float, str, Iterable[Union[int, float, str]]]
Names = Union[str, Iterable[str]]

_ARGUMENTS = {"index": "index", "symbol": "item of symbols", "n": "sizes"}


def _joined(items: Numbers) -> str:
    return str(items) if isinstance(items, str) or not isinstance(items, Iterable) else ",".join(map(str, items))


def compare(symbols: Names, sizes: Numbers, methods: Names = ("NAS", "MNA"), levels: Optional[Numbers] = None, *,
            precond: Optional[str] = None, reference: Optional[str] = None, index: Optional[str] = None,
            precision: Optional[str] = None, ring: bool = False) -> list[dict[str, Any]]:
    """Compare methods with a reference, over sizes and levels.

    Parameters
    ----------
    symbols : str or iterable of str
        Such as ``"fl:2"``.
    sizes : int, iterable of int, or str
        The orders n. A text such as ``"256..4096"`` doubles.
    methods : str or iterable of str, optional
        Such as ``"NAS:n1=200"``.
    levels : int, iterable of int, or str, optional
        By default 1 to 4, as far as each method goes.
    precond, reference, index, precision : str, optional
        As the options of ``nasbench run``, whose indices count from 1.
    ring : bool, optional
        The bands or blocks wrap around.

    Returns
    -------
    rows : list of dict
        The record of each symbol, method, n and level. Its ``status`` says whether it has a result.

    Raises
    ------
    ValueError
        If the input is bad.

    Examples
    --------
    >>> [round(row["order"]) for row in compare("fl:2", [256, 512], "NAS", 3)[1:]]
    [3]
    """
    options = {"n": sizes, "methods": methods, "levels": levels, "precond": precond, "reference": reference,
               "index": index, "precision": precision}
    command = [str(PREFIX / "bin/nasbench"), "run", "--quiet", "--format=json", *["--ring"] * bool(ring)]
    command += [f"--symbol={symbol}" for symbol in ([symbols] if isinstance(symbols, str) else symbols)]
    command += [f"--{name}={_joined(value)}" for name, value in options.items() if value is not None]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", stdin=subprocess.DEVNULL)
    told = re.sub(r"(?<= )--(index\b|symbol\b|n\b)", lambda flag: _ARGUMENTS[flag[1]], done.stderr)
    messages = [in_python(line.encode()).removeprefix("nasbench: ").removeprefix("warning: ")
                for line in told.splitlines()]
    if not done.stdout:
        cause = messages[-1] if messages else f"nasbench ended with status {done.returncode}"
        raise ValueError(cause) if done.returncode > FAILED else RuntimeError(cause)
    for message in messages:
        warnings.warn(message, stacklevel=2)
    rows: list[dict[str, Any]] = json.loads(done.stdout)["records"]
    return rows
