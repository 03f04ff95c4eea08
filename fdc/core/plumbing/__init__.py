"""Compiling, calling and checking: nothing here is part of the method."""
