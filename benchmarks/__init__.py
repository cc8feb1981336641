"""Speed and memory, measured on whole processes. `python -m benchmarks` writes docs/performance.md."""
