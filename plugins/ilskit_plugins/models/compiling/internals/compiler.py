"""A compiler with a few more steps than numba's. Only the twins go through it, so the user's other
numba code stays as it is."""

import inspect
import operator
from collections.abc import Callable, Sequence
from types import FunctionType
from typing import Any, Protocol

from numba import types
from numba.core import compiler, ir, ir_utils, typed_passes, untyped_passes
from numba.core.compiler_machinery import FunctionPass, register_pass
from numba.core.registry import CPUDispatcher
from numba.core.sigutils import normalize_signature

from ilskit_plugins.models.compiling.helpers import declarations
from ilskit_plugins.models.compiling.internals.guarding import GuardedLowering, Operation

# mypy: disable-error-code="misc, untyped-decorator"

_DROPPED = ("parallel", "inline", "forceobj", "looplift")
"""A parallel loop cannot raise, and inlining at that stage would pass over declared types."""


class Dialect(Protocol):
    """How the compiling of a twin differs from numba's own."""

    @property
    def error_model(self) -> str: ...

    @property
    def counts_booleans(self) -> bool: ...

    def replacement(self, function: Any, arguments: int) -> Any:
        """What to call in place of an operator, a function or the method of this name, if any."""

    def conversion(self, function: Any) -> Any:
        """What each argument of this function must go through first, if anything."""

    def guard(self, operation: Operation) -> None:
        """May emit a test before the operation."""


def jit(twin: FunctionType, original: Any, dialect: Dialect, for_python: bool) -> Any:
    """Puts numba's decorator on a twin, with all that the user declared on the original."""
    signatures, local_types, given = declarations(original)
    options = {key: value for key, value in given.items() if key not in _DROPPED}
    # A call would copy the whole instance, and count a reference to each of its arrays.
    options = {"error_model": dialect.error_model, "forceinline": True} | options
    options |= {"nopython": True, "boundscheck": True}
    options |= {"no_cpython_wrapper": not for_python, "no_cfunc_wrapper": not for_python}
    _free_keywords(twin)
    pipeline = type("Compiler", (_Compiler,), {"dialect": dialect})
    dispatcher = _Dispatcher(twin, local_types, options, pipeline)
    dispatcher.declared = signatures
    return dispatcher


def _free_keywords(twin: FunctionType) -> None:
    """numba cannot leave out a keyword-only argument, so they become ordinary ones."""
    code = twin.__code__
    defaults = twin.__kwdefaults__ or {}
    if len(defaults) == code.co_kwonlyargcount and not code.co_flags & inspect.CO_VARARGS:
        count = code.co_argcount + len(defaults)
        twin.__code__ = code.replace(co_argcount=count, co_kwonlyargcount=0)
        twin.__defaults__ = (*(twin.__defaults__ or ()), *defaults.values()) or None
        twin.__kwdefaults__ = None


class _Dispatcher(CPUDispatcher):
    """Converts numbers as the declared signatures say. Arrays are taken as they come, since ours
    are read-only and widened, which no signature foresees."""

    declared: Sequence[Any] = ()

    def compile(self, sig: Any) -> Any:
        given = normalize_signature(sig)[0]
        cases = [case for case in self.declared if len(case.args) == len(given)]
        cases.sort(key=lambda case: _other_arrays(case.args, given))
        adapted = [
            case.replace(args=tuple(map(_adapted, case.args, given, strict=False)))
            for case in cases
        ]
        best = self.typingctx.resolve_overload(self.py_func, adapted, given, {})
        if best is None:
            return super().compile(sig)
        return super().compile(best.args if _has_array(best.return_type) else best)


def _has_array(kind: Any) -> bool:
    if isinstance(kind, types.BaseTuple):
        return any(map(_has_array, kind))
    return isinstance(kind, types.Array)


def _adapted(declared: Any, given: Any) -> Any:
    return given if _has_array(given) or isinstance(given, types.Omitted) else declared


def _other_arrays(declared: Sequence[Any], given: Sequence[Any]) -> int:
    """How many of the given arrays differ from their declaration, in item type or dimensions."""
    return sum(
        (have.dtype, have.ndim) != (getattr(want, "dtype", None), getattr(want, "ndim", None))
        for want, have in zip(declared, given, strict=True)
        if isinstance(have, types.Array)
    )


class _Compiler(compiler.CompilerBase):
    dialect: Dialect

    def define_pipelines(self) -> list[Any]:
        self.state.metadata["dialect"] = self.dialect
        manager = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        manager.add_pass_after(_replace, untyped_passes.InlineClosureLikes)
        manager.add_pass_after(_check_lambdas, untyped_passes.MakeFunctionToJitFunction)
        manager.add_pass_after(_add_masks, typed_passes.PreLowerStripPhis)
        manager.passes = [
            (GuardedLowering if step is typed_passes.NativeLowering else step, description)
            for step, description in manager.passes
        ]
        manager.finalize()
        return [manager]


def _step(change: Callable[[Any], None]) -> Any:
    """Makes one of numba's passes from a function that changes the state of a compilation."""

    class Step(FunctionPass):
        _name = f"ilskit{change.__name__}"

        def __init__(self) -> None:
            super().__init__()

        def run_pass(self, state: Any) -> bool:
            change(state)
            return True

    return register_pass(mutates_CFG=False, analysis_only=False)(Step)


@_step
def _replace(state: Any) -> None:
    """Applies the dialect's replacements and conversions, before the types are inferred."""
    code = state.func_ir
    code._definitions = ir_utils.build_definitions(code.blocks)
    for block in code.blocks.values():
        statements, block.body = block.body, []
        for statement in statements:
            if isinstance(statement, ir.Assign) and isinstance(statement.value, ir.Expr):
                statement.value = _replaced(statement.value, code, block, state.pipeline.dialect)
            block.append(statement)
    code._definitions = ir_utils.build_definitions(code.blocks)


@_step
def _check_lambdas(state: Any) -> None:
    """numba compiles an inner function that is passed on, such as a sort's key, without checks."""
    for block in state.func_ir.blocks.values():
        for node in (statement.value for statement in block.find_insts(ir.Assign)):
            if isinstance(node, ir.Global) and type(node.value) is CPUDispatcher:
                inner = node.value.py_func
                if inner.__code__.co_flags & inspect.CO_NESTED:
                    node.value = jit(inner, inner, state.pipeline.dialect, for_python=True)


@_step
def _add_masks(state: Any) -> None:
    """The sum of two masks is their `or`, which numba forgets within a longer expression."""
    for expr, signature in state.calltypes.items():
        if isinstance(expr, ir.Expr) and expr.op == "binop" and expr.fn is operator.add:
            kind = signature.return_type
            is_mask = isinstance(kind, types.Array) and kind.dtype == types.boolean
            if is_mask and not state.pipeline.dialect.counts_booleans:
                expr.fn = operator.or_


def _replaced(expr: Any, code: Any, block: Any, dialect: Dialect) -> Any:
    """The expression to put in this one's place. What that needs is appended to the block."""

    def stored(value: Any) -> Any:
        variable = block.scope.redefine("$replaced", expr.loc)
        block.append(ir.Assign(value, variable, expr.loc))
        return variable

    def call(function: Any, arguments: list[Any]) -> Any:
        callee = stored(ir.Global(function.__name__, function, expr.loc))
        return ir.Expr.call(callee, arguments, (), expr.loc)

    if expr.op == "binop" and (function := dialect.replacement(expr.fn, 2)):
        return call(function, [expr.lhs, expr.rhs])
    if expr.op != "call" or expr.vararg:
        return expr
    callee = _global(code, expr.func)
    if convert := dialect.conversion(callee):
        expr.args = [
            stored(call(convert, [one])) if _may_be_data(code, one) else one for one in expr.args
        ]
    operation, arguments = callee, expr.args
    source = ir_utils.guard(ir_utils.get_definition, code, expr.func)
    if callee is None and getattr(source, "op", "") == "getattr":
        operation, arguments = source.attr, [source.value, *expr.args]
    if not expr.kws and (function := dialect.replacement(operation, len(arguments))):
        return call(function, arguments)
    return expr


def _global(code: Any, variable: Any) -> Any:
    """The value of a variable that stands for a global or for a module's member, or else None."""
    source = ir_utils.guard(ir_utils.get_definition, code, variable)
    if isinstance(source, ir.Global | ir.FreeVar):
        return source.value
    if getattr(source, "op", "") == "getattr":
        owner = _global(code, source.value)
        return getattr(owner, source.attr, None) if inspect.ismodule(owner) else None
    return None


def _may_be_data(code: Any, variable: Any) -> bool:
    source = ir_utils.guard(ir_utils.get_definition, code, variable)
    is_made = getattr(source, "op", "") in ("binop", "build_tuple", "build_list")
    return not is_made and not isinstance(source, ir.Const) and _global(code, variable) is None
