"""Hydraulics of dairy equipment."""
