"""What the cards say. Their forms are drawn by `razmer.exporters.cards`."""
