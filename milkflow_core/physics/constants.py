"""Physical constants, in SI."""

GRAVITY = 9.81
ATMOSPHERE = 101_325.0
FREE_AIR_DENSITY = 1.204
AIR_VISCOSITY = 1.88e-5
AIR_GAS_CONSTANT = 287.05
# Implied by the hose paper's tables. Also turns L/min of milk into lb/min.
MILK_DENSITY = 1029.0
