"""Plans a first route for a turned part: the blank, the passes, the set-ups and the datums."""
