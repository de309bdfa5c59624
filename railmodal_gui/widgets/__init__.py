"""What two pages, dialogs or the report share."""
