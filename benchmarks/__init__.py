"""Speed and memory. Each module with a `main` is one benchmark; docs/performance.md reports them."""
