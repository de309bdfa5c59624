"""Tracks between towns, along the real railways."""

from .proposal import TrackProposal, propose_tracks
