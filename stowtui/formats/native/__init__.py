"""The native format: versioned TOML that holds everything and can be written by hand."""
