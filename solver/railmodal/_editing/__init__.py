"""What an editor needs beyond pure edits: reading entries and pastes, and what to offer."""
