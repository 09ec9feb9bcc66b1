"""Spare Numba work that it would throw away, to shorten the first launch.

It optimises every `@helper` and turns it into machine code, then does both again in each kernel.
No option stops that, so this overrides private methods, and only in the release that was tried.
"""

from typing import Any

import llvmlite.binding
import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _HelperLibrary(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_functions(self, module: Any) -> None:
        """Only enough to keep what gets inlined small."""
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration:
                passes = llvmlite.binding.create_new_function_pass_manager()
                passes.add_sroa_pass()
                passes.add_instruction_combine_pass()
                passes.add_simplify_cfg_pass()
                passes.run(function, self._codegen._pass_builder())

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _HelperCompiler(Compiler):  # type: ignore[misc]
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        target = self.state.targetctx
        self.state.library = _HelperLibrary(target.codegen(), "helper")
        # The entry point is never called. It is only a key, and must be a builtin.
        self.state.targetctx = target.subtarget(get_executable=lambda *_: [].clear)


FOR_HELPERS = {"pipeline_class": _HelperCompiler} if numba.version_info.short == (0, 68) else {}
