from cffi import FFI
from setuptools import setup

import ilskit

CONSTRUCTOR = "void *labs_new(void *context, int n);"

ffi = FFI()
ffi.cdef(CONSTRUCTOR)
ffi.set_source(
    "ilskit_labs._labs", CONSTRUCTOR, sources=["labs.c"], include_dirs=[ilskit.native.include_dir()]
)
setup(ext_modules=[ffi.distutils_extension()])
