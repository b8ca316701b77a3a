"""Write export.xls, a made-up export of phyphox with a pause, with xlwt."""

import xlwt

book = xlwt.Workbook()
for name, unit, values in [("Accelerometer", "m/s^2", (0.25, -1, 9.80665)), ("Gyroscope", "rad/s", (0.01, 0, -0.123456789))]:
    sheet = book.add_sheet(name)
    rows = [("Time (s)", *(f"{axis} ({unit})" for axis in "XYZ")), *((i / 10, *values) for i in range(40))]
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell)
book.add_sheet("Empty")
sheet = book.add_sheet("Metadata Time")
for r, row in enumerate([("event", "experiment time", "system time"), ("START", 0, 1773741600.125),
                         ("PAUSE", 1.95, 1773741602.075), ("START", 1.95, 1773741662.075)]):
    for c, cell in enumerate(row):
        sheet.write(r, c, cell)
book.save("export.xls")
