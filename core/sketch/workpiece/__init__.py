"""The pieces of an operation sketch: the workpiece on paper, its sizes, signs and symbols."""
