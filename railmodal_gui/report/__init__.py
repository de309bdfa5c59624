"""The printed report: its content, its layout on pages, and preview, print and PDF."""
