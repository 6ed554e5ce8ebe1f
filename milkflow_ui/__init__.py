"""The web app, its exports and the command line."""
