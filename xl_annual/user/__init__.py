"""What belongs to the person at this computer, and to no workbook."""
