"""The decorators that compile the engine's loops with Numba.

A kernel that is not in the cache runs as plain Python for as long as that is quick, and is compiled
only then. With `NUMBA_DISABLE_JIT=1` it never is, for a debugger or a coverage tool.
"""

import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache, wraps
from typing import Any, TypeVar, cast

import llvmlite.binding
import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils
from numba.extending import register_jitable

from gencech._runtime import compilers
from gencech._runtime.cache import JIT_IS_OFF, cache_marker, cached_jit, set_marker
from gencech._runtime.interpreting import NeedsCompiling, interpreted
from gencech._runtime.intrinsics import compiled_as
from gencech._runtime.threads import is_sharing

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}
# What `compile_once` was given and no kernel has needed yet, and what has been compiled of it.
_waiting: list[tuple[Any, Any, Any]] = []
_loaded: list[Any] = []
_loading = threading.Lock()
# How much longer this process may run kernels as plain Python. Compiling takes ten times as long.
_seconds_left = 3.0
_SHARED = "shared-functions"


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    if JIT_IS_OFF:  # Compiled code overflows and divides by zero in silence.
        return np.errstate(all="ignore")(function)
    compiled = cached_jit(function, nogil=True, **_OPTIONS)

    name, is_loaded = f"{function.__module__}.{function.__name__}", False

    @wraps(compiled, updated=())
    def call(*arguments: Any) -> Any:
        nonlocal is_loaded
        if not is_loaded and not _is_cached(name):
            with suppress(NeedsCompiling):
                return _as_plain_python(function, arguments)
            _await_compilers(name)
        if _waiting:
            load_shared_functions()
        try:
            result = compiled(*arguments)
        except InterruptedError:
            raise KeyboardInterrupt from None
        if not is_loaded:
            is_loaded = True
            set_marker(cache_marker(name))
        return result

    return cast(Function, call)


def always_compile() -> None:
    global _seconds_left
    _seconds_left = 0.0


def _is_cached(name: str) -> bool:
    markers = map(cache_marker, [name, _SHARED] if _waiting else [name])
    return all(marker and marker.exists() for marker in markers)


def _as_plain_python(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    global _seconds_left
    if is_sharing():  # Taking back a try would undo the work of the other threads too.
        raise NeedsCompiling
    started = time.thread_time()
    try:
        return interpreted(function, arguments, _seconds_left)
    finally:
        if not compilers.are_working():  # With them the wait has an end anyway.
            _seconds_left -= time.thread_time() - started


def _await_compilers(name: str) -> None:
    """Wait for a kernel if other processes are compiling, or else say that this one will."""
    while compilers.are_working() and not _is_cached(name):
        time.sleep(0.02)
    if not _is_cached(name):
        _announce(name.split(".")[1].strip("_"))


@cache
def _announce(package: str) -> None:
    if sys.stderr and sys.stderr.isatty():
        print(f"Compiling the engine for a large job, once: {package}.", file=sys.stderr)


def helper(function: Function) -> Function:
    """Make a function callable from kernels. Called from Python, it stays plain Python.

    A helper cannot allocate or return an array, which spares it all reference counting.
    """
    return cast(Function, register_jitable(_nrt=False, forceinline=True, **_OPTIONS)(function))


def subroutine(function: Function) -> Function:
    """Like `helper`, for a larger function that makes lists or arrays."""
    return cast(Function, register_jitable(**_OPTIONS)(function))


def compile_once(function: Any, stand_in: Any, signature: Any) -> Any:
    """Return a handle through which all kernels share one compiled copy of a large function.

    Numba would otherwise optimise a copy of it inside every caller. The stand-in gives the same
    answers slowly, but is quick to compile.
    """
    _waiting.append((function, stand_in, signature))
    return _call_by_name(function, signature)


def load_shared_functions(*, stand_ins: bool = False) -> None:
    """Compile or load what `compile_once` was given. No kernel can be linked before that."""
    with _loading:
        while _waiting:
            function, stand_in, signature = _waiting[0]
            chosen = stand_in if stand_ins else function
            cached = cached_jit(chosen).stats.cache_path is not None
            _loaded.append(numba.cfunc(signature, cache=cached, error_model="numpy")(chosen))
            llvmlite.binding.add_symbol(f"gencech_{function.__name__}", _loaded[-1].address)
            del _waiting[0]
            if not (_waiting or stand_ins):
                set_marker(cache_marker(_SHARED))


def callback(function: Callable[..., None]) -> Any:
    """Return a handle through which kernels call a Python function with a tuple of integers.

    Compiled code cannot pass an exception on, so it is dropped, and the function must leave a sign
    that it has finished. A callback made with ctypes would print the traceback of a Ctrl+C.
    """
    _loaded.append(function)
    llvmlite.binding.add_symbol(name := f"gencech_{function.__name__}", id(function))

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        python = context.get_python_api(builder)
        symbol = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(ir.VoidType(), []), name
        )
        state = python.gil_ensure()
        numbers = list(map(python.long_from_longlong, cgutils.unpack_tuple(builder, values[0])))
        result = python.call_function_objargs(builder.bitcast(symbol, python.pyobj), numbers)
        for each in (*numbers, result):
            python.decref(each)
        python.err_clear()
        python.gil_release(state)
        return context.get_dummy_value()

    def define(arguments: Any) -> Any:
        return numba.void(numba.types.UniTuple(numba.int64, len(arguments))), emit

    return compiled_as(define)(lambda arguments: function(*arguments))


def _call_by_name(function: Callable[..., Any], signature: Any) -> Any:
    """Kernels that call native code by name can still be cached. They pass one tuple."""

    # Numba's own ExternalFunction cannot take tuples.
    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        arguments = cgutils.unpack_tuple(builder, values[0])
        result = context.get_value_type(signature.return_type)
        prototype = ir.FunctionType(result, [argument.type for argument in arguments])
        name = f"gencech_{function.__name__}"
        return builder.call(
            cgutils.get_or_insert_function(builder.module, prototype, name), arguments
        )

    def define(arguments: Any) -> Any:
        return signature.return_type(numba.types.Tuple(signature.args)), emit

    return compiled_as(define)(lambda arguments: function(*arguments))
