"""Reads Windows' registry."""

import contextlib


def registry_value(hive: str, key: str, name: str) -> object:
    """None if it is not there, may not be read, or this is not Windows."""
    with contextlib.suppress(ImportError, OSError):
        registry = __import__("winreg")
        with registry.OpenKey(getattr(registry, hive), key) as opened:
            return registry.QueryValueEx(opened, name)[0]
    return None
