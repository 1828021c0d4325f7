"""CPython's parser, for the benchmarks. For each path on standard input, it prints 1 or 0 for whether `ast.parse`
accepts the file, and the seconds that it took."""

import ast
import gc
import sys
import time
import warnings

warnings.simplefilter("ignore")
gc.disable()
for line in sys.stdin:
    with open(line.rstrip("\n"), "rb") as file:
        source = file.read()
    start = time.perf_counter()
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        tree = None
    print(int(tree is not None), time.perf_counter() - start, flush=True)
    del tree
