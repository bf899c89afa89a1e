"""The searches for schedules, and for deadlines that cannot be met."""
