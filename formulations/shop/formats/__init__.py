"""Shops and schedules in files, and in other libraries' terms."""
