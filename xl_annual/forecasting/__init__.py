"""What past activity says of the coming weeks, and how far that could be trusted in the past."""
