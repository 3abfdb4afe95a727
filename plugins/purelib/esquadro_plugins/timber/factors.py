"""Tables 3.1 and 3.2 of EN 1995-1-1, for solid timber and glulam, by service class."""

K_MOD = {
    "permanent": (0.60, 0.60, 0.50),
    "long_term": (0.70, 0.70, 0.55),
    "medium_term": (0.80, 0.80, 0.65),
    "short_term": (0.90, 0.90, 0.70),
    "instantaneous": (1.10, 1.10, 0.90),
}
K_DEF = (0.6, 0.8, 2.0)
