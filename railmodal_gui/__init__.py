"""The RailModal desktop application. All of this package is private: use ``railmodal``."""
