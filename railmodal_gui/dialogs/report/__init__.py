"""Choosing, previewing, printing and saving the report."""
