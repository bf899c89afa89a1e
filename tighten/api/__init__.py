"""The public functions that join a layer's work to its report, or to other libraries' models."""
