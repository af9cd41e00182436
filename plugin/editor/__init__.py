"""The process on the model, in CQ-editor. Only `window`, `tree` and `panel` need Qt."""
