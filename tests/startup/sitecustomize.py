"""Python runs this at the start of each process that the tests start; see conftest.py."""

import gc

gc.set_threshold(50_000)
