"""Figures with sources: liquids, trade sizes, herd curves and usual ranges."""
