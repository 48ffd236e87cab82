"""Checks on JSON that the app wrote and gets back: in a file, in a link or from a browser. It may have been changed."""

import hashlib
import zlib
from typing import Any, TypeVar

from metric_repair.core.errors import InputError

Value = TypeVar("Value")

# What reading such JSON raises where it is not as it was written.
DAMAGE = (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError, zlib.error)


def check_version(version: Any, newest: int, thing: str) -> None:
    if expect(version, int) < 1:
        raise ValueError
    if version > newest:
        raise InputError(f"This {thing} has format version {version}, from a newer release. Upgrade to open it.")


def digest(text: str) -> str:
    return hashlib.blake2b(text.encode(errors="replace"), digest_size=12).hexdigest()


def inflated(packed: bytes, most_bytes: int) -> bytes:
    unpacker = zlib.decompressobj()
    data = unpacker.decompress(packed, most_bytes + 1)
    if not unpacker.eof:  # Only at the end is the checksum tested.
        raise ValueError
    return data


def expect(value: Any, kind: type[Value]) -> Value:
    if type(value) is not kind:
        raise TypeError
    return value


def whole_number(value: Any, least: int = 0, most: int = 2**53 - 1) -> int:
    if not least <= expect(value, int) <= most:
        raise ValueError
    return value


def edge_indices(values: Any, edge_count: int) -> tuple[int, ...]:
    return tuple(whole_number(value, most=edge_count - 1) for value in expect(values, list))
