"""Reading measurements and setting them beside the models."""
