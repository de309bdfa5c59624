"""The Carriers page: carriers, rolling stock, lines and routes."""
