"""Programs that show the package at work. Run one with `python3 -m`."""
