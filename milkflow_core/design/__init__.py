"""Decisions built on the models."""
