"""Files that are compressed with gzip, bzip2 or xz."""

import importlib
import io
import lzma
import re
import zlib
from pathlib import PurePath

from metric_repair.core.errors import InputError
from metric_repair.formats import limits

_MODULES = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
_SIGNATURES = {".gz": rb"\x1f\x8b", ".bz2": rb"BZh\d1AY&SY", ".xz": rb"\xfd7zXZ\x00"}
_CHUNK = 1 << 24


def plain_name(name: str) -> PurePath:
    """The name of a file without its folder and without .gz or the like."""
    path = PurePath(PurePath(name).name)
    return PurePath(path.stem) if path.suffix.lower() in _MODULES else path


def unpacked(data: bytes) -> bytes:
    suffix = next((suffix for suffix, signature in _SIGNATURES.items() if re.match(signature, data)), None)
    if suffix is None:
        return data
    opener = importlib.import_module(_MODULES[suffix]).open
    try:
        with opener(io.BytesIO(data)) as stream:
            size = 0
            while chunk := stream.read(_CHUNK):  # Measured first, so that too large a content takes no memory.
                size += len(chunk)
                limits.check_bytes(size, "The unpacked file")
            stream.seek(0)
            return bytes(stream.read())
    except (OSError, EOFError, zlib.error, lzma.LZMAError):
        raise InputError("The compressed file is damaged or cut off.") from None


def packed(data: bytes, name: str) -> bytes:
    """Compressed, if the name asks for it."""
    module = _MODULES.get(PurePath(name).suffix.lower())
    return data if module is None else bytes(importlib.import_module(module).compress(data))
