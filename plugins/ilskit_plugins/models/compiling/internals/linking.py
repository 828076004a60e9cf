"""Makes a function that C can call, around code that numba has compiled."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from typing import Any

from llvmlite import binding, ir
from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target

from ilskit_plugins.models.compiling.internals.leftovers import freeing_leftovers

_numbers = count()


class _Library(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_final_module(self) -> None:
        super()._optimize_final_module()
        self.entry = freeing_leftovers(self._final_module, self.name)


def c_function(kinds: Sequence[Any], generate: Callable[..., Any]) -> tuple[int, Any]:
    """The address of a function of these types, and what keeps it alive. It returns the int32 that
    `generate(context, builder, *arguments)` emits, or 0 if that code raises."""
    cpu_target.typing_context.refresh()
    cpu_target.target_context.refresh()
    context = cpu_target.target_context.subtarget(enable_nrt=True)
    convention = context.call_conv
    library = _Library(context.codegen(), f"ilskit_entry_{next(_numbers)}")
    module = library.create_ir_module(library.name)

    body = ir.Function(module, convention.get_function_type(types.int32, kinds), "body")
    body.linkage = "internal"
    body.attributes.add("alwaysinline")
    builder = ir.IRBuilder(body.append_basic_block())
    with context.push_code_library(library):
        result = generate(context, builder, *convention.decode_arguments(builder, kinds, body))
    convention.return_value(builder, result)

    parameters = [context.get_value_type(kind) for kind in kinds]
    entry = ir.Function(module, ir.FunctionType(result.type, parameters), library.name)
    builder = ir.IRBuilder(entry.append_basic_block())
    status, result = convention.call_function(builder, body, types.int32, kinds, entry.args)
    builder.ret(builder.select(status.is_error, result.type(0), result))

    context.post_lowering(module, library)
    library.add_ir_module(module)
    library.finalize()
    return library.get_pointer_to_function(library.entry), library


@contextmanager
def without_guessing() -> Iterator[None]:
    """On x86, LLVM turns a `max` in a loop into a branch. On a search's data the processor cannot
    predict that, and it halves the speed of a flow shop. Other targets ignore the option."""
    with global_compiler_lock:
        binding.set_option("", "-x86-cmov-converter=false")
        try:
            yield
        finally:
            binding.set_option("", "-x86-cmov-converter=true")
