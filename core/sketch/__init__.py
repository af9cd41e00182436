"""The drawing model, and the sketches and schemes laid out in it."""
