"""Tables in and out: opening, importing with a preview, and exporting."""
