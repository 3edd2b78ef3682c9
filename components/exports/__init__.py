"""What a user carries away: named tables, the workbook and saved comparisons."""
