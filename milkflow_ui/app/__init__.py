"""The running app: its server, its frame, and one visitor's session."""
