"""Starting a function of this program in a new process.

`multiprocessing` would either fork a threaded server or run the caller's script again.
"""

import sys


def python_running(module: str, function: str) -> list[str]:
    """The command. This process's search path is handed on; -P keeps out a `reports` in the working directory."""
    code = f"import sys; sys.path[:] = sys.argv[1:]; from {module} import {function}; {function}()"
    return [sys.executable, "-P", "-c", code, *sys.path]
