"""Python handles a signal only between bytecodes of its main thread, so that one waits while another works."""

import atexit
import ctypes
import os
import sys
import threading
from concurrent.futures import Future, wait
from typing import Callable, TypeVar

Result = TypeVar("Result")

_abandoned: list[threading.Thread] = []
os.register_at_fork(after_in_child=_abandoned.clear)


@atexit.register
def _wait_for_abandoned() -> None:
    """LAPACK cannot be stopped, nor be unloaded while it runs. Dying of Ctrl-C unloads nothing."""
    if not isinstance(getattr(sys, "last_value", None), KeyboardInterrupt):
        for worker in _abandoned:
            worker.join()


def interruptibly(work: Callable[[], Result], flag: ctypes.c_int) -> Result:
    """If a signal handler raises, sets the flag that the library watches and leaves at once."""
    if threading.current_thread() is not threading.main_thread():
        return work()
    outcome: Future[Result] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as failure:
            outcome.set_exception(failure)

    worker = threading.Thread(target=run, name="nasbench", daemon=True)
    try:
        worker.start()
        # A signal may be delivered to any thread, which would not end an untimed wait.
        while not wait([outcome], 0.1).done:
            pass
    except BaseException:
        flag.value = 1
        _abandoned[:] = [other for other in [*_abandoned, worker] if other.is_alive()]
        raise
    return outcome.result()
