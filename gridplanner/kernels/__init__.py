"""Python functions that run as machine code. docs/internals/kernels.md says how to write one."""
