"""Illustrations of a result, one to a file, built of polygons so that paper can show them too."""
