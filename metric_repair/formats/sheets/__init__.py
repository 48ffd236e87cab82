"""Inside a workbook's archive: parts are edited as text, so that all else in them stays as it is."""
