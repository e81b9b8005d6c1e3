"""What a year of hours is, in the trade's words. Imports no other part of the product."""
