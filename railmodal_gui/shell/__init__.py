"""The window around the pages: start page, menus, saving, recovery and the list of problems."""
