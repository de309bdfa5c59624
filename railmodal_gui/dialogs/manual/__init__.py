"""The manual, read offline from the Markdown pages of docs/."""
