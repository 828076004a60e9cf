import pytest

import ilskit
from ilskit._native import ffi
from ilskit_plugins.selection import Uniform


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (
            lambda table: setattr(table.component, "abi_version", 99),
            "built for version 99 .* version 3",
        ),
        (lambda table: setattr(table, "select", ffi.NULL), "leaves select unset"),
    ],
)
def test_a_bad_table_is_a_clear_error(spoil, message):
    class Spoilt(Uniform):
        def create(self):
            spoil(table := ffi.cast("ils_selector *", super().create()))
            return int(ffi.cast("uintptr_t", table))

    with pytest.raises(ilskit.PluginError, match=message):
        ilskit.solve("kplex", "keller4", algorithm={"selector": Spoilt})
