"""Keeps what was worked out from tables, so that a similar scenario need not work it out again."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Sequence
from typing import Generic, TypeVar

T = TypeVar("T")


class Memo(Generic[T]):
    """The latest few values. Tables count by identity, which is as quick for a large one."""

    def __init__(self, size: int = 4) -> None:
        self._size, self._lock = size, threading.Lock()
        # An entry holds its tables, so that no other object can come to have their identity.
        self._kept: OrderedDict[Hashable, tuple[Sequence[object], T]] = OrderedDict()

    def get(self, tables: Sequence[object], values: Hashable, work_out: Callable[[], T]) -> T:
        key = (*map(id, tables), values)
        with self._lock:
            if (entry := self._kept.get(key)) is not None:
                self._kept.move_to_end(key)
                return entry[1]
        value = work_out()
        with self._lock:
            self._kept[key] = tables, value
            if len(self._kept) > self._size:
                self._kept.popitem(last=False)
        return value
