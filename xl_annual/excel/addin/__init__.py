"""The add-in's text sources, and the code that assembles them into an .xlam without Excel."""
