"""Compile numerical code with numba, and cache it on disk. No physics lives here.

Read the modules in this order:

- `jit`: the decorators `kernel` and `helper`, which mark code for compiling
- `compiler`: hands marked functions to numba
- `cache`, `folder`: keep the machine code on disk, and say where
- `loaded_code`: notices code that was replaced in memory, which must not be cached
- `splitmix`: random numbers inside kernels
- `lanes`: vector arithmetic inside kernels
- `threads`: shares a long loop among threads
"""
