"""Statistics, tables and figures made from the runs of a study."""
