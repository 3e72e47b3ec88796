"""Runs the command while the caller's own functions serve it as methods.

Each problem gets a fork of the caller, so a function may be any closure, and may crash or hang."""

import contextlib
import ctypes
import os
import select
import signal
import socket
import subprocess
import sys
import tempfile
from typing import NoReturn

from ._runner import Method, serve

_PR_SET_PDEATHSIG = 1
_POLL_MILLISECONDS = 10


def _be_fork(function: Method, connection: socket.socket) -> NoReturn:
    status = 1
    try:
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))
        serve(lambda: function, connection.makefile("r", encoding="utf-8", errors="replace"),
              connection.makefile("w", encoding="utf-8", errors="replace"))
        status = 0
    finally:
        os._exit(status)


class Server(contextlib.ExitStack):
    """A context in which `offer` names functions as methods, and `run` runs a command that uses them."""

    def __init__(self) -> None:
        super().__init__()
        self._functions: dict[socket.socket, Method] = {}
        self._forks: dict[socket.socket, int] = {}

    def offer(self, function: Method) -> str:
        """The spec of the method."""
        path = os.path.join(self.enter_context(tempfile.TemporaryDirectory()), "method")
        listener = self.enter_context(socket.socket(socket.AF_UNIX))
        listener.bind(path)
        listener.listen()
        self._functions[listener] = function
        return f"script:socket={path}" + (f":levels={function.levels}" if hasattr(function, "levels") else "")

    def run(self, command: list[str]) -> "subprocess.CompletedProcess[str]":
        out, err = (self.enter_context(tempfile.TemporaryFile("w+", errors="replace")) for _ in range(2))
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=out, stderr=err,
                                   env={"NASBENCH_PYTHON": sys.executable, **os.environ})
        try:
            while process.poll() is None:
                self._attend()
        finally:
            process.kill()
            process.wait()
            for connection in list(self._forks):
                self._end(connection)
        out.seek(0)
        err.seek(0)
        return subprocess.CompletedProcess(command, process.returncode, out.read(), err.read())

    def _attend(self) -> None:
        poller = select.poll()
        for listener in self._functions:
            poller.register(listener, select.POLLIN)
        for connection in self._forks:
            poller.register(connection, select.POLLHUP)
        ready = dict(poller.poll(_POLL_MILLISECONDS))
        for connection, fork in list(self._forks.items()):
            if connection.fileno() in ready or os.waitid(os.P_PID, fork, os.WEXITED | os.WNOHANG | os.WNOWAIT):
                self._end(connection)
        for listener, function in self._functions.items():
            if listener.fileno() in ready:
                self._start(function, listener.accept()[0])

    def _start(self, function: Method, connection: socket.socket) -> None:
        # Or the fork would print again what is still in the buffers.
        sys.stdout.flush()
        sys.stderr.flush()
        self._forks[connection] = os.fork() or _be_fork(function, connection)

    def _end(self, connection: socket.socket) -> None:
        """Tells the host how the fork ended, in case it still waits for a result."""
        fork = self._forks.pop(connection)
        os.kill(fork, signal.SIGKILL)
        code = os.waitstatus_to_exitcode(os.waitpid(fork, 0)[1])
        fate = f"crashed ({signal.strsignal(-code)})" if code < 0 else f"exited with status {code}"
        with connection, contextlib.suppress(OSError):
            connection.send(f"\n@error the function {fate}\n".encode(), socket.MSG_NOSIGNAL | socket.MSG_DONTWAIT)
            connection.shutdown(socket.SHUT_RDWR)
