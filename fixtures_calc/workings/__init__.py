"""Applies the formulas to a fixture's data, keeping every step for the report."""
