"""The searches for schedules."""
