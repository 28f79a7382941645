"""Kernel methods for PySpark. The stages are in :mod:`sparkfastfood.ml`."""
