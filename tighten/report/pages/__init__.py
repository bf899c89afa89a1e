"""Results as HTML pages that need no network. See docs/reference/commands.md."""
