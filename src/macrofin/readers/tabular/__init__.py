"""The reader that every importer shares. A file passes through four steps, and its modules are named after them.

1. Open the file as sheets of cells: `open_file`, with a module for each container and `open_limits`.
2. Find the table, without converting a cell. `find_region` finds it by its headings. `find_layout` finds one of time
   series by its dates, with the other `find_` modules, and `find_series` chooses among its columns.
3. Type its columns: `type_columns`, with the other `type_` modules.
4. Check what only the typed columns can show: `check_table`.

Before the steps come the `cell_` modules and `headings`, which say what a single cell is. After them comes
`read`, which puts them together, as `macrofin.readers.series` does for time series. `read_plain` takes a large,
plain text file through them in vector form. No module imports a later step.
"""
