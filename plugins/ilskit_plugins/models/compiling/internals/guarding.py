"""A lowering that shows each operation to the dialect, which may emit a guard before it."""

import operator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils, ir, lowering, typed_passes
from numba.core.compiler_machinery import register_pass

from ilskit_plugins.models.compiling.internals.emitting import call, raise_if

# mypy: disable-error-code="misc, untyped-decorator"


@dataclass
class Operation:
    """An operator or a call that is about to be lowered. An array's method counts as NumPy's
    function of that name."""

    _lower: Any
    function: Any
    _operands: list[Any]
    _keywords: dict[str, Any] = field(default_factory=dict)
    is_in_place: bool = False
    is_spread: bool = False
    """Whether more arguments follow after a star."""

    def __post_init__(self) -> None:
        self.context, self.builder = self._lower.context, self._lower.builder
        self.line: int = self._lower.loc.line
        self.kinds = [self._kind(operand) for operand in self._operands]

    @property
    def adds_booleans(self) -> bool:
        return self.function is operator.add and self._lower.are_booleans(self._operands)

    def value(self, at: int, kind: Any = None) -> Any:
        """Emits an operand, converted to the type if one is given."""
        value = self._lower.loadvar(self._operands[at].name)
        return self.context.cast(self.builder, value, self.kinds[at], kind or self.kinds[at])

    def shape(self, kind: Any, array: Any) -> list[Any]:
        struct = self.context.make_array(kind)(self.context, self.builder, array)
        return list(cgutils.unpack_tuple(self.builder, struct.shape))

    def raise_if(self, condition: Any, error: type[Exception], message: str) -> None:
        raise_if(self.context, self.builder, condition, error, message)

    def call_likewise(self, function: Any) -> None:
        """Emits a call of a compiled function with the same arguments."""
        values = [self.value(at) for at in range(len(self.kinds))]
        keywords = {
            name: (self._kind(operand), self._lower.loadvar(operand.name))
            for name, operand in self._keywords.items()
        }
        call(self.context, self.builder, function, self.kinds, values, **keywords)

    def _kind(self, operand: Any) -> Any:
        kind = self._lower.typeof(operand.name)
        return kind.this if isinstance(kind, types.BoundFunction) else kind


@register_pass(mutates_CFG=True, analysis_only=False)
class GuardedLowering(typed_passes.BaseNativeLowering):
    _name = "ilskit_lowering"

    @property
    def lowering_class(self) -> type:
        return _Lower


class _Lower(lowering.Lower):
    def lower_inst(self, inst: Any) -> None:
        if operation := self._operation(inst.value if isinstance(inst, ir.Assign) else inst):
            self.metadata["dialect"].guard(operation)
        super().lower_inst(inst)

    def _operation(self, node: Any) -> Operation | None:
        match node:
            case ir.SetItem():
                return Operation(self, operator.setitem, [node.target, node.index, node.value])
            case ir.StaticSetItem() if node.index_var is not None:
                return Operation(self, operator.setitem, [node.target, node.index_var, node.value])
            case ir.Expr(op="getitem"):
                return Operation(self, operator.getitem, [node.value, node.index])
            case ir.Expr(op="binop"):
                return Operation(self, node.fn, [node.lhs, node.rhs])
            case ir.Expr(op="inplace_binop"):
                return Operation(self, node.immutable_fn, [node.lhs, node.rhs], is_in_place=True)
            case ir.Expr(op="call"):
                callee = self.typeof(node.func.name)
                function, operands = getattr(callee, "typing_key", None), list(node.args)
                if isinstance(getattr(callee, "this", None), types.Array):
                    name = function[-1] if isinstance(function, tuple) else function
                    function = getattr(np, str(name).rpartition(".")[2], None)
                    operands.insert(0, node.func)
                return Operation(
                    self, function, operands, dict(node.kws), is_spread=bool(node.vararg)
                )
        return None

    def are_booleans(self, variables: list[Any]) -> bool:
        return all(variable.name in self._booleans for variable in variables)

    @cached_property
    def _booleans(self) -> set[str]:
        """The variables that may be booleans for NumPy, whose sums and products stay booleans."""
        typemap = self.fndesc.typemap
        found = {name for name, kind in typemap.items() if isinstance(kind, types.Boolean)}
        sources = [
            (one.target.name, {variable.name for variable in _kept_from(one.value)})
            for block in self.blocks.values()
            for one in block.find_insts(ir.Assign)
        ]
        while more := {name for name, used in sources if used and used <= found} - found:
            found |= more
        return found


def _kept_from(node: Any) -> list[Any]:
    """The variables of a copy, a sum or a product."""
    if isinstance(node, ir.Var):
        return [node]
    is_arithmetic = isinstance(node, ir.Expr) and node.op in ("binop", "inplace_binop")
    if is_arithmetic and node.fn in (operator.add, operator.iadd, operator.mul, operator.imul):
        return [node.lhs, node.rhs]
    return []
