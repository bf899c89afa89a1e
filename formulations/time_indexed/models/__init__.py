"""From a shop to tasks, their windows, the rows over their starts, and the printed models."""
