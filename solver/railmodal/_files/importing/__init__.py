"""One table of any file into a scenario: mapped, filtered and merged."""
