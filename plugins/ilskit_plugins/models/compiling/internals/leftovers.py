"""Frees what a compiled function has allocated when it raises, which numba does not do.

Nothing that a call allocates outlives it. So once a function has raised, each of its later calls
keeps a tree of its live allocations, and frees those that an exception leaves behind. Until then
the only cost is the test of a flag.
"""

import ctypes
import re
from typing import Any

from llvmlite import binding

_ALLOCATOR = re.compile(r"NRT_MemInfo_(alloc|new_varsize)\w*")
_DESTROYER = "NRT_MemInfo_call_dtor"
_WAYS_OUT = (".numba.unresolved$", "numba_gil_ensure")
"""Through mutual recursion or Python, an allocation might be freed unseen, and then twice."""

_key = ctypes.c_uint()
"""Of the thread's variable that points to the root of its tree."""
if ctypes.CDLL(None).pthread_key_create(ctypes.byref(_key), None):
    raise ImportError("no thread-specific key is left")

_TRACKED_ALLOCATOR = """
declare ptr @NAME(PARAMETERS)
define ptr @tracked.NAME(PARAMETERS) {
  %allocation = call ptr @NAME(PARAMETERS)
  call void @update(ptr %allocation, ptr @tsearch)
  ret ptr %allocation
}
"""

# An allocation starts with its count of references, its destructor, and that one's arguments.
_TRACKING = """
%Allocation = type { i64, ptr, ptr, ptr, i64 }
@has_raised = internal global i8 0

declare ptr @pthread_getspecific(i32)
declare i32 @pthread_setspecific(i32, ptr)
declare ptr @tsearch(ptr, ptr, ptr)
declare ptr @tdelete(ptr, ptr, ptr)
declare void @twalk(ptr, ptr)
declare void @tdestroy(ptr, ptr)
declare void @NRT_MemInfo_call_dtor(ptr)
declare i32 @ENTRY(PARAMETERS)

define internal i32 @compare(ptr %a, ptr %b) {
  %above = icmp ugt ptr %a, %b
  %below = icmp ult ptr %a, %b
  %one = zext i1 %above to i32
  %order = select i1 %below, i32 -1, i32 %one
  ret i32 %order
}

define internal void @update(ptr %allocation, ptr %operation) {
  %flag = load atomic i8, ptr @has_raised monotonic, align 1
  %is_on = icmp ne i8 %flag, 0
  %exists = icmp ne ptr %allocation, null
  %matters = and i1 %is_on, %exists
  br i1 %matters, label %look, label %done
look:
  %root = call ptr @pthread_getspecific(i32 KEY)
  %has_tree = icmp ne ptr %root, null
  br i1 %has_tree, label %apply, label %done
apply:
  call ptr %operation(ptr %allocation, ptr %root, ptr @compare)
  br label %done
done:
  ret void
}

define void @tracked.NRT_MemInfo_call_dtor(ptr %allocation) {
  call void @update(ptr %allocation, ptr @tdelete)
  call void @NRT_MemInfo_call_dtor(ptr %allocation)
  ret void
}

; So that the destructor of a list does not free its items, which the tree holds too.
define internal void @pin(ptr %node) {
  %allocation = load ptr, ptr %node
  store i64 4611686018427387904, ptr %allocation
  ret void
}

define internal void @destruct_once(ptr %node) {
  %allocation = load ptr, ptr %node
  %fields = load %Allocation, ptr %allocation
  %destructor = extractvalue %Allocation %fields, 1
  %is_due = icmp ne ptr %destructor, null
  br i1 %is_due, label %run, label %done
run:
  %info = extractvalue %Allocation %fields, 2
  %data = extractvalue %Allocation %fields, 3
  %size = extractvalue %Allocation %fields, 4
  call void %destructor(ptr %data, i64 %size, ptr %info)
  %slot = getelementptr %Allocation, ptr %allocation, i32 0, i32 1
  store ptr null, ptr %slot
  br label %done
done:
  ret void
}

define i32 @ENTRY.tracked(PARAMETERS) {
  %root = alloca ptr
  %flag = load atomic i8, ptr @has_raised monotonic, align 1
  %is_on = icmp ne i8 %flag, 0
  br i1 %is_on, label %tracked, label %plain
plain:
  %first = call i32 @ENTRY(PARAMETERS)
  %raised = icmp eq i32 %first, 0
  br i1 %raised, label %switch_on, label %done
switch_on:
  store atomic i8 1, ptr @has_raised monotonic, align 1
  br label %done
done:
  ret i32 %first
tracked:
  store ptr null, ptr %root
  call i32 @pthread_setspecific(i32 KEY, ptr %root)
  %result = call i32 @ENTRY(PARAMETERS)
  call i32 @pthread_setspecific(i32 KEY, ptr null)
  %tree = load ptr, ptr %root
  call void @twalk(ptr %tree, ptr @pin)
  call void @twalk(ptr %tree, ptr @destruct_once)
  call void @tdestroy(ptr %tree, ptr @NRT_MemInfo_call_dtor)
  ret i32 %result
}
"""


def freeing_leftovers(module: Any, entry: str) -> str:
    """Changes an optimised module, and gives the name of the function to call in place of `entry`,
    which returns 0 when it has raised."""
    allocators = [one for one in module.functions if _ALLOCATOR.fullmatch(one.name)]
    symbols = [*module.functions, *module.global_variables]
    if not allocators or any(symbol.name.startswith(_WAYS_OUT) for symbol in symbols):
        return entry
    text = _filled(_TRACKING, "ENTRY", module.get_function(entry)).replace("KEY", str(_key.value))
    text += "".join(_filled(_TRACKED_ALLOCATOR, "NAME", allocator) for allocator in allocators)
    for function in module.functions:
        if function.name == _DESTROYER or _ALLOCATOR.fullmatch(function.name):
            function.name = f"tracked.{function.name}"
    tracking = binding.parse_assembly(text)
    tracking.triple, tracking.data_layout = module.triple, module.data_layout
    module.link_in(tracking)
    for function in module.functions:
        # Or the linker might take another module's copy, which tracks nothing.
        if not function.is_declaration and function.name != f"{entry}.tracked":
            function.linkage = "internal"
    return f"{entry}.tracked"


def _filled(template: str, placeholder: str, function: Any) -> str:
    parameters = ", ".join(f"{one.type} %p{at}" for at, one in enumerate(function.arguments))
    return template.replace("PARAMETERS", parameters).replace(placeholder, function.name)
