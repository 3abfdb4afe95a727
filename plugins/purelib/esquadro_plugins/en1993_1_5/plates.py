"""Section 4.4: the reduction of a single plate. Stress ratios are compression positive."""

from esquadro.rules import Value, maximum, minimum, sqrt, where
from esquadro_plugins.en1993.effective import internal_buckling_factor


def internal_factor(psi: Value) -> Value:
    """The buckling factor of table 4.1, which ends at a ratio of -3."""
    return internal_buckling_factor(maximum(psi, -3))


def plate_slenderness(b_over_t: Value, epsilon: Value, k_sigma: Value) -> Value:
    return b_over_t / (28.4 * epsilon * sqrt(k_sigma))


def internal_rho(slenderness: Value, psi: Value) -> Value:
    psi = maximum(psi, -3)
    is_slender = slenderness > 0.5 + sqrt(0.085 - 0.055 * psi)
    return where(is_slender, minimum((slenderness - 0.055 * (3 + psi)) / slenderness**2, 1), 1)


def outstand_rho(slenderness: Value) -> Value:
    return where(slenderness > 0.748, minimum((slenderness - 0.188) / slenderness**2, 1), 1)


def compressed_width(b: Value, psi: Value) -> Value:
    return where(psi < 0, b / (1 - psi), b)


def first_share(psi: Value) -> Value:
    """The share of an internal plate's compressed width that goes with its more compressed edge."""
    return where(psi < 0, 0.4, 2 / (5 - psi))
