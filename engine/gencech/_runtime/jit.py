"""The decorators that compile the engine's loops with Numba.

Nothing is compiled until a kernel is called. With `NUMBA_DISABLE_JIT=1` all of it runs as plain
Python, for a debugger or a coverage tool.
"""

import threading
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

import llvmlite.binding
import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic, register_jitable

from gencech._runtime.cache import JIT_IS_OFF, cached_jit

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}
# What `compile_once` was given and no kernel has needed yet, and what has been compiled of it.
_waiting: list[tuple[Any, Any, Any]] = []
_loaded: list[Any] = []
_loading = threading.Lock()


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    if JIT_IS_OFF:  # Compiled code overflows and divides by zero in silence.
        return np.errstate(all="ignore")(function)
    compiled = cached_jit(function, nogil=True, **_OPTIONS)

    @wraps(compiled, updated=())
    def call(*arguments: Any) -> Any:
        if _waiting:
            load_shared_functions()
        try:
            return compiled(*arguments)
        except InterruptedError:
            raise KeyboardInterrupt from None

    return cast(Function, call)


def helper(function: Function) -> Function:
    """Make a function callable from kernels. Called from Python, it stays plain Python.

    A helper cannot allocate or return an array, which spares it all reference counting.
    """
    return cast(Function, register_jitable(_nrt=False, forceinline=True, **_OPTIONS)(function))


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


def callback(function: Callable[..., None]) -> Any:
    """Return a handle through which kernels call a Python function with a tuple of integers.

    Compiled code cannot pass an exception on, so it is dropped, and the function must leave a sign
    that it has finished. A callback made with ctypes would print the traceback of a Ctrl+C.
    """
    if JIT_IS_OFF:
        return lambda arguments: function(*arguments)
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

    def call(context: Any, arguments: Any) -> Any:
        return numba.void(numba.types.UniTuple(numba.int64, len(arguments))), emit

    return intrinsic(call)


def _call_by_name(function: Callable[..., Any], signature: Any) -> Any:
    """Kernels that call native code by name can still be cached. They pass one tuple."""
    if JIT_IS_OFF:
        return lambda arguments: function(*arguments)

    # Numba's own ExternalFunction cannot take tuples.
    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        arguments = cgutils.unpack_tuple(builder, values[0])
        result = context.get_value_type(signature.return_type)
        prototype = ir.FunctionType(result, [argument.type for argument in arguments])
        name = f"gencech_{function.__name__}"
        return builder.call(
            cgutils.get_or_insert_function(builder.module, prototype, name), arguments
        )

    def call(context: Any, arguments: Any) -> Any:
        return signature.return_type(numba.types.Tuple(signature.args)), emit

    return intrinsic(call)
