"""Dialogs and their actions, which any page or menu may open."""
