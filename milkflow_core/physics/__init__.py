"""What the papers share: constants, friction, geometry and rheology, in SI."""
