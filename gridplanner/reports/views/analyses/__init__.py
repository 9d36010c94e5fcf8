"""The views of the analyses."""
