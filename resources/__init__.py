"""Examples, icons, fonts and the base map, installed as ``railmodal_resources``."""
