"""How the engine's functions are compiled and cached."""

import hashlib
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite.binding
import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic, register_jitable

from gencech._pipeline import FOR_HELPERS

Function = TypeVar("Function", bound=Callable[..., Any])


# Widens an index in compiled code, where a tuple of them must have one type.
as_index = cast(Callable[[Any], int], np.int64)
# Spares an index the test for counting from the end. Do no arithmetic with the result.
unsigned = cast(Callable[[Any], int], np.uint64)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    return cast(Function, _compile(function))


def helper(function: Function) -> Function:
    """Make a function callable from kernels. Called from Python, it stays plain Python.

    A helper cannot allocate or return an array, which spares it all reference counting.
    """
    options = {"_nrt": False, "forceinline": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    return cast(Function, register_jitable(**options, **FOR_HELPERS)(function))


def _define_lowest_bit(context: Any, word: Any) -> Any:
    """The position of the lowest set bit."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return builder.cttz(values[0], cgutils.true_bit)

    return numba.int64(numba.int64), emit


lowest_bit = cast(Callable[[int], int], intrinsic(_define_lowest_bit))


def _define_choose(context: Any, condition: Any, yes: Any, no: Any) -> Any:
    """`yes if condition else no` for integers, never as a branch."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        chosen = builder.select(*values)
        chosen.set_metadata("unpredictable", builder.module.add_metadata([]))
        return chosen

    return numba.int64(numba.boolean, numba.int64, numba.int64), emit


choose = cast(Callable[[bool, int, int], int], intrinsic(_define_choose))


def _define_prefetch(context: Any, table: Any, row: Any) -> Any:
    """Start fetching a row of a contiguous array into the cache. Any row is harmless."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        array = context.make_array(table)(context, builder, values[0])
        offset = builder.mul(values[1], builder.extract_value(array.strides, 0))
        address = cgutils.pointer_add(builder, array.data, offset, cgutils.voidptr_t)
        prototype = ir.FunctionType(ir.VoidType(), [address.type, *[cgutils.int32_t] * 3])
        function = cgutils.get_or_insert_function(builder.module, prototype, "llvm.prefetch.p0")
        builder.call(function, [address, *map(cgutils.int32_t, (0, 3, 1))])
        return context.get_dummy_value()

    return numba.void(table, numba.int64), emit


prefetch = cast(Callable[[Any, int], None], intrinsic(_define_prefetch))


def link(name: str, address: int, signature: Any) -> Any:
    """Let kernels call native code by name, so that they can still be cached.

    They pass the arguments as one tuple.
    """
    llvmlite.binding.add_symbol(name, address)

    # Numba's own ExternalFunction cannot take tuples.
    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        arguments = cgutils.unpack_tuple(builder, values[0])
        result = context.get_value_type(signature.return_type)
        prototype = ir.FunctionType(result, [argument.type for argument in arguments])
        return builder.call(
            cgutils.get_or_insert_function(builder.module, prototype, name), arguments
        )

    def call(context: Any, arguments: Any) -> Any:
        return signature.return_type(numba.types.Tuple(signature.args)), emit

    return intrinsic(call)


# For a process that only fills the cache.
use_stand_ins = False


def compile_once(function: Callable[..., Any], stand_in: Callable[..., Any], signature: Any) -> Any:
    """Compile a large function now, and return a handle that kernels call.

    Numba would otherwise optimise a copy of it inside every caller. The stand-in gives the same
    answers slowly, but is quick to compile.
    """
    chosen = stand_in if use_stand_ins else function
    cached = _compile(chosen).stats.cache_path is not None
    compiled = numba.cfunc(signature, cache=cached, error_model="numpy")(chosen)
    _keep_alive.append(compiled)
    return link(f"gencech_{function.__name__}", compiled.address, signature)


_keep_alive: list[Any] = []


def _compile(function: Callable[..., Any]) -> Any:
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        compiled = numba.njit(cache=True, **options)(function)
    except RuntimeError:  # No folder is writable: compile in every process.
        return numba.njit(**options)(function)
    _drop_stale_cache(compiled.stats.cache_path)
    return compiled


def cache_marker(name: str) -> Path | None:
    """A file to record a fact about the cache in, dropped with it. None if there is no cache."""
    folder, version = _cache_folder(), f"{numba.__version__}-{sys.implementation.cache_tag}"
    return Path(folder, f"kernels-{_source_digest()}-{version}-{name}.stamp") if folder else None


@cache
def _cache_folder() -> str | None:
    return _compile(cache_marker).stats.cache_path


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
    """Changes whenever Numba would recompile anything: it goes by modification times."""
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parent.rglob("*.py")):
        if b"@kernel" in (source := path.read_bytes()) or b"@helper" in source:
            digest.update(source + str(path.stat().st_mtime_ns).encode())
    return digest.hexdigest()[:16]
