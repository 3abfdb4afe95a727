//! Gauss-Legendre rules, as points and weights on [0, 1] unless said otherwise.

use std::sync::LazyLock;

/// Each weighs a half.
pub(crate) const GAUSS_2_POINTS: [f64; 2] = [0.211_324_865_405_187_13, 0.788_675_134_594_812_9];
pub(crate) const GAUSS_3: [(f64, f64); 3] = [
    (0.112_701_665_379_258_3, 5.0 / 18.0),
    (0.5, 8.0 / 18.0),
    (0.887_298_334_620_741_7, 5.0 / 18.0),
];
pub(crate) const GAUSS_4: [(f64, f64); 4] = [
    (0.069_431_844_202_973_71, 0.173_927_422_568_726_93),
    (0.330_009_478_207_571_87, 0.326_072_577_431_273_07),
    (0.669_990_521_792_428_1, 0.326_072_577_431_273_07),
    (0.930_568_155_797_026_3, 0.173_927_422_568_726_93),
];
pub(crate) static GAUSS_5: LazyLock<[(f64, f64); 5]> = LazyLock::new(gauss_legendre);
pub(crate) static GAUSS_12: LazyLock<[(f64, f64); 12]> = LazyLock::new(gauss_legendre);

/// Half of the eight points on [-1, 1]: ten digits over a quarter of a circle.
pub(crate) const HALF_GAUSS_8: [(f64, f64); 4] = [
    (0.183_434_642_495_649_8, 0.362_683_783_378_362),
    (0.525_532_409_916_329, 0.313_706_645_877_887_3),
    (0.796_666_477_413_626_7, 0.222_381_034_453_374_5),
    (0.960_289_856_497_536_3, 0.101_228_536_290_376_3),
];

fn gauss_legendre<const N: usize>() -> [(f64, f64); N] {
    let order = N as f64;
    std::array::from_fn(|i| {
        let mut x = (std::f64::consts::PI * (i as f64 + 0.75) / (order + 0.5)).cos();
        let mut slope = 1.0;
        for _ in 0..8 {
            let (mut lower, mut value) = (1.0, x);
            for j in (2..=N).map(|j| j as f64) {
                (lower, value) = (value, ((2.0 * j - 1.0) * x * value - (j - 1.0) * lower) / j);
            }
            slope = order * (x * value - lower) / (x * x - 1.0);
            x -= value / slope;
        }
        (0.5 * (1.0 - x), 1.0 / ((1.0 - x * x) * slope * slope))
    })
}
