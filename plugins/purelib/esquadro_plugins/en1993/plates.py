"""EN 1993-1-5, 4.4: the reduction of a single plate. Stress ratios are compression positive."""

from esquadro.rules import Value, maximum, minimum, select, sqrt, where


def internal_factor(psi: Value) -> Value:
    """The buckling factor of table 4.1, which ends at a ratio of -3."""
    psi = maximum(psi, -3)
    return select(
        (psi > 0, 8.2 / (1.05 + psi)), (psi >= -1, 7.81 - 6.29 * psi + 9.78 * psi**2), otherwise=5.98 * (1 - psi) ** 2
    )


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
