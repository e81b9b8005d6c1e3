"""From a compiled matrix to a plan and its proof. Knows no rule and no sheet."""
