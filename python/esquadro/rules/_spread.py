"""Work in parts, on any executor. The parts, and so the answers, do not depend on who runs them."""

import hashlib
import pickle
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeVar

from esquadro._errors import Fault, InputError

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

_Shared = TypeVar("_Shared")
_Part = TypeVar("_Part")
_Answer = TypeVar("_Answer")

# Parts handed out and not yet collected: enough for a large cluster, and a bound on memory.
_IN_FLIGHT = 256
_CONNECT_SECONDS = 10
# Each thread of a worker keeps its own copy of what the parts share, with whatever that has worked out since.
_kept = threading.local()
_unpacking = threading.Lock()


@cache
def version() -> str:
    from importlib.metadata import version

    return version("esquadro")


def _on_worker(work: Callable[[Any, Any], Any], release: str, key: bytes, packed: bytes, part: bytes) -> bytes:
    if release != version():
        raise InputError([Fault("executor", f"a worker has esquadro {version()}; install {release} on all of them")])
    with _unpacking:  # unpickling imports plugins
        if getattr(_kept, "key", None) != key:
            _kept.shared, _kept.key = pickle.loads(packed), key
        own = pickle.loads(part)
    return pickle.dumps(work(_kept.shared, own))


def spread(
    executor: "Executor | None", work: Callable[[_Shared, _Part], _Answer], shared: _Shared, parts: Iterable[_Part]
) -> Iterator[_Answer]:
    """`work(shared, part)` for each part, in order. What a pool that has lost a worker leaves undone runs here."""
    if executor is None:
        yield from (work(shared, part) for part in parts)
        return
    from concurrent.futures import BrokenExecutor

    packed = pickle.dumps(shared)
    key, waiting = hashlib.sha256(packed).digest(), iter(parts)
    flying: deque[tuple[_Part, Future[bytes] | None]] = deque()
    try:
        while True:
            for part in islice(waiting, _IN_FLIGHT - len(flying)):
                future = None
                with suppress(BrokenExecutor):
                    future = executor.submit(_on_worker, work, version(), key, packed, pickle.dumps(part))
                flying.append((part, future))
            if not flying:
                return
            (part, future), answer = flying.popleft(), None
            with suppress(BrokenExecutor):
                answer = future.result() if future else None
            yield work(shared, part) if answer is None else pickle.loads(answer)
    finally:
        for _, future in flying:
            if future:
                future.cancel()


@contextmanager
def cluster_at(address: str | None) -> "Iterator[Executor | None]":
    """The executor of the Dask scheduler at `address`, if one is given. Raises InputError."""
    if address is None:
        yield None
        return
    if not address.strip():
        raise InputError([Fault("--scheduler", "is empty; write it as in tcp://HOST:8786")])
    try:
        from distributed import Client
    except ImportError:
        raise InputError([Fault("--scheduler", "needs Dask; install esquadro[cluster]")]) from None
    connect: Any = Client
    try:
        client = connect(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError([Fault("--scheduler", f"no scheduler answers at {address}: {error}")]) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
        except TimeoutError:
            raise InputError([Fault("--scheduler", f"{address} has no worker; start one")]) from None
        yield client.get_executor(pure=False)
