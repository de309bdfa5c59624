"""Charts that draw on any painter: the window, a picture or a printed page."""
