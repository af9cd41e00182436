"""Assembly chains: the check, the design, selective groups, compensators and fitting."""
