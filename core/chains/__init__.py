"""Dimension chains: found from the route, solved and verified."""
