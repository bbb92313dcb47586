"""Container lists in CSV, xlsx and xls."""
