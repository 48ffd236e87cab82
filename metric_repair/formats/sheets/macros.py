"""Excel opens a workbook only if its content type agrees with its extension: .xlsm may have macros, and .xlsx not."""

from metric_repair.formats.losses import Written
from metric_repair.formats.sheets.archive import CONTENT_TYPES, Archive

_TYPES = {
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml",
    ".xlsm": "application/vnd.ms-excel.sheet.macroEnabled.main+xml",
}


def with_extension(data: Written, extension: str) -> Written:
    archive, other = Archive(data), _TYPES[".xlsm" if extension == ".xlsx" else ".xlsx"]
    if other not in archive.text(CONTENT_TYPES):
        return data
    archive.edit(CONTENT_TYPES, lambda text: text.replace(other, _TYPES[extension]))
    lost = extension == ".xlsx" and archive.remove("vbaProject")
    note = "An .xlsx file cannot hold the workbook's macros, so they are lost. To keep them, write an .xlsm file."
    return Written(archive.saved(), *data.notes, *[note] * lost)
