"""Keeps callbacks on the Python side, where the garbage collector can see the cycles that they make."""

import itertools
import os
import traceback
import weakref
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._core import PickRequest

Function = Callable[[Any], object]


class Belongings:
    """What one view, viewer or selection keeps alive. The library reaches it only through weak links.

    A string is the key of something lasting. A number is the key of a pick's callback, which is called once.
    """

    def __init__(self) -> None:
        self.kept: dict[str | int, Any] = {}
        self.requests: dict[int, PickRequest] = {}
        self.numbers = itertools.count()
        self.process = os.getpid()

    def keep(self, key: str | int, value: object) -> None:
        if value is None:
            self.kept.pop(key, None)
        else:
            self.kept[key] = value

    def only(self, key: str, value: object) -> object:
        """The first value that was offered for this key."""
        return self.kept.setdefault(key, value)

    def owe(self, callback: Function) -> int:
        key = next(self.numbers)
        self.kept[key] = callback
        return key

    def asked(self, key: int, request: "PickRequest") -> None:
        self.requests[key] = request
        if key not in self.kept:  # Another thread has polled already.
            self.requests.pop(key, None)

    def call(self, key: str | int, argument: object) -> None:
        callback = self.kept.get(key)
        if isinstance(key, int):
            self.kept.pop(key, None)
            self.requests.pop(key, None)
        if callback is not None:
            callback(argument)

    def link(self, key: str | int) -> Function:
        owner = weakref.ref(self)

        def call(argument: object) -> None:
            if (alive := owner()) is not None:
                alive.call(key, argument)

        return call

    def __del__(self) -> None:
        """Answers the picks that are still owed, while their callbacks are whole."""
        while self.requests and self.process == os.getpid():
            key = next(iter(self.requests))
            try:
                self.call(key, self.requests.pop(key).result())
            except Exception:
                traceback.print_exc()


def passing(argument: object, callback: Function | None) -> Function | None:
    """A callback that gets `argument`, whatever it is called with."""
    if callback is None:
        return None
    owner = weakref.ref(argument)
    return lambda _: callback(owner())
