"""`nasbench run`, by the command that the package carries, since it forks a worker for each method."""

import json
import os
import re
import warnings
from typing import Any, Iterable, Mapping, Optional, Union, cast

from ._library import FAILED, PREFIX, in_python
from ._runner import Method
from ._serve import Server

Numbers = Union[int, float, str, Iterable[Union[int, float, str]]]
Names = Union[str, Iterable[str]]
Methods = Union[str, Method, Iterable[Union[str, Method]], Mapping[str, Union[str, Method]]]

_ARGUMENTS = {"index": "index", "symbol": "item of symbols", "n": "sizes"}


def _joined(items: Numbers) -> str:
    return str(items) if isinstance(items, str) or not isinstance(items, Iterable) else ",".join(map(str, items))


def _spec(method: object, name: Optional[str], server: Server) -> str:
    if callable(method):
        name = getattr(method, "__name__", type(method).__name__) if name is None else name
        method = server.offer(method)
    elif isinstance(method, os.PathLike):
        method = os.fspath(method)
    if not isinstance(method, str):
        raise ValueError(f"a method is a name or a function(problem, n, level), not {method!r}")
    if name is None:
        return method
    quote = "'" if '"' in str(name) else '"'
    if quote in str(name):
        raise ValueError(f"the name {name} has both kinds of quote")
    return f"{method}:name={quote}{name}{quote}"


def _specs(methods: Methods, server: Server) -> list[str]:
    if isinstance(methods, Mapping):
        return [_spec(method, name, server) for name, method in methods.items()]
    is_single = isinstance(methods, str) or not isinstance(methods, Iterable)
    return [_spec(method, None, server) for method in ([methods] if is_single else cast(Iterable[object], methods))]


def compare(symbols: Names = (), sizes: Optional[Numbers] = None, methods: Optional[Methods] = None,
            levels: Optional[Numbers] = None, *, precond: Optional[str] = None, reference: Optional[str] = None,
            index: Optional[str] = None, precision: Optional[str] = None, ring: bool = False, suite: bool = False,
            problems: Optional[Names] = None, out: Union[str, "os.PathLike[str]", None] = None,
            timeout: Optional[float] = None) -> list[dict[str, Any]]:
    """Compare methods with a reference, over sizes and levels.

    Parameters
    ----------
    symbols : str or iterable of str
        Such as ``"fl:2"``.
    sizes : int, iterable of int, or str
        The orders n. A text such as ``"256..4096"`` doubles.
    methods : str, function, iterable of those, or dict from names to those, optional
        Such as ``"NAS:n1=200"``; by default NAS and MNA, or all for the suite. A ``function(problem, n, level)``
        gets a `Problem`, and returns the n eigenvalues. It runs in a fork of this process, one for each symbol.
        It has four levels, unless it has an attribute ``levels``; 0 is for none.
    levels : int, iterable of int, or str, optional
        By default 1 to 4, as far as each method goes.
    precond, reference, index, precision : str, optional
        As the options of ``nasbench run``, whose indices count from 1.
    ring : bool, optional
        The bands or blocks wrap around.
    suite : bool, optional
        Run the standard problems, in place of `symbols` and `sizes`.
    problems : str or iterable of str, optional
        Only these of the suite, by name.
    out : path, optional
        A folder for the report: results, tables, figures and ``index.html``.
    timeout : float, optional
        Seconds for each step of a method's work.

    Returns
    -------
    rows : list of dict
        The record of each symbol, method, n and level. Its ``status`` says whether it has a result,
        and its ``reason`` why not, such as a function's exception. That is also a warning.

    Raises
    ------
    ValueError
        If the input is bad.

    Examples
    --------
    >>> [round(row["order"]) for row in compare("fl:2", [256, 512], "NAS", 3)[1:]]
    [3]
    """
    options = {"n": sizes, "levels": levels, "precond": precond, "reference": reference, "index": index,
               "precision": precision, "problems": problems, "timeout": timeout,
               "out": None if out is None else os.fspath(out)}
    command = [str(PREFIX / "bin/nasbench"), "run", "--quiet", "--format=json", *["--ring"] * bool(ring),
               *["--suite"] * (bool(suite) or problems is not None)]
    command += [f"--symbol={symbol}" for symbol in ([symbols] if isinstance(symbols, str) else symbols)]
    command += [f"--{name}={_joined(value)}" for name, value in options.items() if value is not None]
    with Server() as server:
        done = server.run(command + ([] if methods is None else [f"--methods={_joined(_specs(methods, server))}"]))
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
