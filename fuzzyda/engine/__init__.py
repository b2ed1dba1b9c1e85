"""The one breadth-first search behind every construction, with its limits and its arithmetic."""
