"""Fixture accuracy, cutting load, clamping force, drives and economics."""
