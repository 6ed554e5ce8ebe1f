"""The terms used in the app."""

GLOSSARY = {
    "Attachment interval": (
        "The time between putting one unit on and the next. Longer intervals spread the cows' "
        "peaks, so less milk arrives at once. We also call it the pace."
    ),
    "Bias": "The average of measured less predicted. It shows whether a model runs high or low.",
    "Bore": (
        "A tube's inside diameter. Stainless tube is sold by its outside size, so 2 in tube has a "
        "47.5 mm bore."
    ),
    "Claw vacuum": (
        "The vacuum at the outlet of the claw, where the four teat cups meet. It is lower than the "
        "system vacuum while milk flows."
    ),
    "Consistency": (
        "K, a measure of how thick a liquid is. For water or milk it is the viscosity."
    ),
    "Fill": (
        "The share of a pipe's cross-section that milk takes up. It is a share of the area, not "
        "of the depth."
    ),
    "Flow index": (
        "n, which says how a liquid responds to shear. It is 1 for water and milk, and below 1 "
        "for liquids such as yogurt that thin as they move."
    ),
    "Free air": (
        "An air flow measured at atmospheric pressure. Under milking vacuum the same air takes "
        "about twice the volume."
    ),
    "Friction factor": (
        "A number that turns a flow's speed into pressure lost to the wall. Darcy's, λ, is four "
        "times Fanning's, f."
    ),
    "Froude number": (
        "A flow's speed compared with that of a wave on it. The full-pipe model uses V/√(gD); the "
        "hose model uses its square."
    ),
    "Head": "A pressure, given as the height of liquid that it could hold up.",
    "Lift": "How far milk must climb, from the hose's lowest point to the milkline.",
    "Limping": "A difference in ratio between the two channels of one pulsator.",
    "Looped line": (
        "A milkline with both ends at the receiver. Milk runs down two slopes, each serving half "
        "the units. A dead-ended line has one."
    ),
    "Main airline": "The pipe that carries air from the receiver to the vacuum pump.",
    "Manifold": "A pipe, closed at its far end, that shares a liquid among a row of holes.",
    "Nozzle": "A short tube on a manifold's outlet. Its friction evens out a thick liquid.",
    "Plug flow": "Plugs of milk that fill the hose, with long bubbles of air between them.",
    "Pressure recovery": (
        "The rise in pressure as liquid in a manifold slows down after each hole."
    ),
    "Pulsation phases": (
        "The four parts of a pulsator's cycle: the liner opens (a), stays open (b), closes (c) and "
        "stays closed (d). The ratio is the share of a and b together."
    ),
    "Receiver": "The vessel at the milkline's low end, where milk and air part.",
    "Reserve": (
        "The air that can be let in near the receiver before the vacuum falls 2 kPa. It keeps the "
        "vacuum steady when a unit falls off."
    ),
    "Reynolds number": (
        "Inertia compared with viscosity. Below about 2000, pipe flow is smooth and layered "
        "(laminar); well above, it is turbulent."
    ),
    "Shear rate": "How fast neighbouring layers of a liquid slide past each other.",
    "Slope": "A line's fall toward the receiver. 1 % is 10 mm per metre, or 1.2 in per 10 ft.",
    "Slug": (
        "A plug of liquid that fills the pipe and is driven by the air behind it. In milking it "
        "makes the vacuum drop; in washing it scrubs the wall."
    ),
    "Stratified flow": (
        "Milk running along the bottom of the line with a clear path for air above it, which "
        "keeps the vacuum steady."
    ),
    "Superficial velocity": "The speed that milk or air would have if it had the pipe to itself.",
    "System vacuum": "The vacuum in the milkline, as set by the regulator.",
    "Teat vacuum": (
        "The vacuum in the liner, which the teat feels. At peak flow it is lower than the claw "
        "vacuum, by the loss in the cluster and any meter."
    ),
    "Transient air": "A burst of air that enters when a unit is attached, slips or falls off.",
    "Uniformity": "How evenly a manifold's holes share the flow.",
    "Unwetted length": (
        "How far back from a pipe's outlet the liquid has left the top wall, in diameters."
    ),
    "Vent air": "Air let in on purpose through a small hole in the claw, to move the milk.",
    "Void": "The share of a hose's volume that air takes up.",
    "Wall shear": "The drag of a moving liquid on each unit of the wall's area.",
    "Working vacuum": "The vacuum at the receiver with all units running and teatcups plugged.",
    "Yield stress": "The stress that a liquid such as yogurt needs before it flows at all.",
}
