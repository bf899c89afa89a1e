"""The formulations, each built under given windows."""
