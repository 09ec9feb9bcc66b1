"""How the engine runs: compiling with Numba, the warm-up that does it early, and threads."""

from typing import TYPE_CHECKING

from gencech._lazy import offer_lazily

if TYPE_CHECKING:
    from gencech._runtime.compilers import stop_warming
    from gencech._runtime.intrinsics import (
        LANES,
        as_index,
        choose,
        first_match,
        fused,
        lowest_bit,
        prefetch,
        unsigned,
    )
    from gencech._runtime.jit import callback, compile_once, helper, kernel, subroutine
    from gencech._runtime.threads import blocks, in_threads, is_abandoned, thread_count
    from gencech._runtime.warmup import (
        EVERYTHING,
        FOR_EDITING,
        FOR_TOTALS,
        compile_in_background,
        prepare,
    )
else:
    __getattr__ = offer_lazily(__name__)
