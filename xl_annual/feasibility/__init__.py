"""What can be worked at all, whatever it costs. The stages and the explanations both ask."""
