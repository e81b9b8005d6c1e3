"""What an outcome says, as figures, sentences and tables. It knows no sheets."""
