"""Whom the web server answers, and how often."""

import contextlib
import ipaddress
import secrets
import socket
import time
from collections.abc import Iterable, Mapping
from urllib.parse import urlsplit


def _address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    with contextlib.suppress(ValueError):
        return ipaddress.ip_address(name)
    return None


def _is_loopback(name: str) -> bool:
    return name == "localhost" or ((address := _address(name)) is not None and address.is_loopback)


def _name_in(authority: str) -> str:
    """The host of "host:port", in lower case. It is empty if there is none."""
    with contextlib.suppress(ValueError):
        return urlsplit(f"//{authority}").hostname or ""
    return ""


class Gate:
    """Checks a request's token, Host and Origin.

    The Host keeps out a page whose own name has been pointed at this machine (DNS rebinding). Its port is not checked,
    as `ssh -L` may change it. The Origin keeps out other sites' pages that have learnt the token.
    """

    def __init__(self, host: str, allow_hosts: Iterable[str]) -> None:
        self.token = secrets.token_urlsafe(24)
        self._allowed = {_name_in(name.split("://")[-1]) for name in allow_hosts} - {""}
        self._is_public = not _is_loopback(host)
        self._own_names = {host.lower(), socket.gethostname().lower()} if self._is_public else set()

    def refusal(self, token: bytes, headers: Mapping[str, str]) -> str | None:
        """Why the request is refused, if it is."""
        if not secrets.compare_digest(token, self.token.encode()):
            return "The token is missing or wrong. Open the whole address that the server printed."
        host = headers.get("Host", "")
        if not self._answers_to(_name_in(host)):
            return self._unknown("host", host)
        if (origin := headers.get("Origin")) is None:
            return None
        site = origin.split("://")[-1].lower()
        # A proxy that rewrites Host passes on the browser's in X-Forwarded-Host, which a page cannot set.
        is_own = site in (host.lower(), headers.get("X-Forwarded-Host", "").lower())
        name = _name_in(site)
        return None if name in self._allowed or (is_own and self._answers_to(name)) else self._unknown("origin", site)

    def _answers_to(self, name: str) -> bool:
        is_own = name in self._own_names or (self._is_public and _address(name) is not None)
        return is_own or _is_loopback(name) or name in self._allowed

    @staticmethod
    def _unknown(role: str, authority: str) -> str:
        return f"The {role} {authority!r:.100} is not allowed. For a proxy, name it in --allow-host or allow_hosts."


class TokenBucket:
    """Allows `rate` a second on average, and two seconds' worth at once."""

    def __init__(self, rate: float) -> None:
        self._rate = rate
        self._level = 2 * rate
        self._filled_at = time.monotonic()

    def take(self, amount: float) -> bool:
        now = time.monotonic()
        self._level = min(self._level + (now - self._filled_at) * self._rate, 2 * self._rate) - amount
        self._filled_at = now
        return self._level >= 0
