"""Readers that turn a drawing or a solid into a part."""
