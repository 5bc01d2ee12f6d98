"""Real bars for every column and pier of an ETABS export."""
