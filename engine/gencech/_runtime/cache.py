"""Keep Numba's cache on disk in step with the source."""

import hashlib
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba

JIT_IS_OFF = bool(vars(numba.config)["DISABLE_JIT"])


def cached_jit(function: Callable[..., Any], **options: Any) -> Any:
    """Apply `numba.njit`, with a cache if any folder is writable."""
    try:
        compiled = numba.njit(cache=True, **options)(function)
    except RuntimeError:
        return numba.njit(**options)(function)
    if not JIT_IS_OFF:
        _drop_stale_cache(compiled.stats.cache_path)
    return compiled


def cache_marker(name: str) -> Path | None:
    """Return a file to record a fact about the cache in, dropped with it.

    None if there is no cache.
    """
    folder, version = _cache_folder(), f"{numba.__version__}-{sys.implementation.cache_tag}"
    return Path(folder, f"kernels-{_source_digest()}-{version}-{name}.stamp") if folder else None


def set_marker(marker: Path | None) -> None:
    if marker:
        with suppress(OSError):
            marker.touch()


@cache
def _cache_folder() -> str | None:
    return None if JIT_IS_OFF else cached_jit(cache_marker).stats.cache_path


@cache
def _drop_stale_cache(folder: str) -> None:
    """Numba's cache misses an edit to a callee in another file, so watch them all."""
    stamp = Path(folder, f"kernels-{_source_digest()}.stamp")
    if stamp.exists():
        return
    with suppress(OSError):
        for pattern in ("*.nbi", "*.nbc", "kernels-*.stamp"):
            for stale in Path(folder).glob(pattern):
                stale.unlink(missing_ok=True)
        stamp.touch()


@cache
def _source_digest() -> str:
    """Return a code that changes whenever Numba, going by file times, would recompile."""
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        if re.search(rb"@kernel|@helper|numba", source := path.read_bytes()):
            digest.update(source + str(path.stat().st_mtime_ns).encode())
    return digest.hexdigest()[:16]
