"""Plan, replan and negotiate annualised working hours."""
