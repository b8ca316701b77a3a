// Package files groups the code that turns bytes into cells, and cells into bytes. It knows nothing of sensors.
//
//   - source shows folders and archives as one list of files, and reads workbooks, JSON and gzip files as text.
//     Below it, jsontable turns JSON into a table, xls reads Excel's old format, and sheetdate knows workbooks' dates.
//   - unzip opens zips within limits. Below it, deflate64 unpacks the method that Windows uses for large ones.
//   - delimited reads and writes tables of text.
//   - device decodes the files of research wearables.
//   - mat reads MATLAB files.
//   - strictyaml reads YAML, and reports each fault with its line.
//   - temporary makes every temporary file.
//   - spill keeps what does not fit in memory in a temporary file.
//   - digest hashes many small files side by side.
//   - archive writes zips with the same bytes every time.
//   - disk writes, locks and replaces files safely.
package files
