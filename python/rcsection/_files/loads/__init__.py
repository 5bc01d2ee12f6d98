"""Load tables: from bytes to cells, to a layout, to numbers."""
