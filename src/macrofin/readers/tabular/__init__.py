"""The reader that every importer shares. A file passes through four steps, and its modules are named after them.

1. Open the file as sheets of cells: `open_file`, with `open_text` and `open_statistical`.
2. Find the table, without converting a cell. `find_region` finds it by its headings. `find_layout` finds one of time
   series by its dates, with `find_dates`, and `find_series` chooses among its columns.
3. Type its columns: `type_columns`, with `type_numbers` and `type_dates`.
4. Check what only the typed columns can show: `check_table`.

Before the steps come `cell_numbers`, `cell_dates` and `headings`, which say what a single cell is. After them comes
`read`, which puts them together, as `macrofin.readers.series` does for time series. No module imports a later step.
"""
