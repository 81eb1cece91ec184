"""Settings for each of the program's processes, made before the large libraries load."""

import gc
import os


def tune_process() -> None:
    # Our matrices are small, and idle BLAS threads spin on the cores that the window and the worker need.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Studies and libraries are many long-lived objects and few cycles; each full collection stalls for 0.1 s.
    gc.set_threshold(50_000, 20, 50)
