"""A run that outlives its click: its launch, its two processes, and its result's way home."""
