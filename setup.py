import os
import sys
from concurrent.futures import ThreadPoolExecutor

from setuptools import setup
from setuptools.command.build_ext import build_ext

if sys.platform == "win32":
    sys.exit(
        "ilskit does not run on Windows itself. Install it under WSL, the Windows Subsystem for "
        "Linux; docs/install.md has the steps."
    )


class ParallelBuild(build_ext):
    """Compiles an extension's files side by side; setuptools does so only for whole extensions."""

    def build_extensions(self):
        compile_files = self.compiler.compile

        def compile_each(sources, **options):
            # The kernels take longest, so they start first.
            ordered = sorted(sources, key=lambda source: "kernel_" not in source)
            with ThreadPoolExecutor(os.cpu_count()) as pool:
                objects = pool.map(lambda source: compile_files([source], **options), ordered)
                return [name for names in objects for name in names]

        self.compiler.compile = compile_each
        super().build_extensions()


setup(
    cffi_modules=["csrc/build.py:engine", "csrc/build.py:plugins"],
    cmdclass={"build_ext": ParallelBuild},
)
