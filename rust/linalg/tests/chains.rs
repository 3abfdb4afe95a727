//! Chains of unit springs between two walls, whose eigenvalues are `4 sin²(jπ / 2(n + 1))`.

use std::f64::consts::PI;

use esquadro_linalg::{Error, FIXED, Matrix, Pattern, generalised_eigen, lowest_eigen};

/// The stiffness of `copies` separate chains of `n` points, and an empty matrix on its pattern.
fn chains(copies: usize, n: usize, walls: bool) -> (Matrix, Matrix) {
    let point = |copy: usize, i: usize| {
        if (1..=n).contains(&i) {
            copy * n + i - 1
        } else {
            FIXED
        }
    };
    let springs: Vec<[usize; 2]> = (0..copies)
        .flat_map(|copy| (0..=n).map(move |i| [point(copy, i), point(copy, i + 1)]))
        .filter(|ends| walls || !ends.contains(&FIXED))
        .collect();
    let lists: Vec<&[usize]> = springs.iter().map(|ends| &ends[..]).collect();
    let empty = Matrix::zeros(&Pattern::new(copies * n, &lists).unwrap());
    let mut k = empty.clone();
    (0..springs.len()).for_each(|spring| k.add_element(spring, &[1.0, -1.0, -1.0, 1.0]));
    (k, empty)
}

fn exact(j: usize, n: usize) -> f64 {
    4.0 * (j as f64 * PI / (2.0 * (n + 1) as f64)).sin().powi(2)
}

fn lowest(k: &Matrix, a: &Matrix, count: usize) -> Vec<f64> {
    let eigen = lowest_eigen(k, &k.cholesky().unwrap(), a, count, &|| false).unwrap();
    for (mode, value) in eigen.values.iter().enumerate() {
        let x = eigen.vector(mode);
        let (kx, ax) = (k.times(x), a.times(x));
        assert!(
            kx.iter()
                .zip(ax)
                .all(|(kx, ax)| (kx - value * ax).abs() < 1e-5)
        );
        assert!((kx.iter().zip(x).map(|(kx, x)| kx * x).sum::<f64>() - 1.0).abs() < 1e-7);
    }
    eigen.values
}

fn assert_close(found: &[f64], expected: &[f64]) {
    assert_eq!(found.len(), expected.len(), "{found:?}");
    assert!(
        found
            .iter()
            .zip(expected)
            .all(|(a, b)| (a / b - 1.0).abs() < 1e-8),
        "{found:?} {expected:?}"
    );
}

#[test]
fn solves_many_sides() {
    let (k, _) = chains(2, 50, true);
    let x: Vec<f64> = (0..4000).map(|i| 2.0 + f64::from(i).sin()).collect();
    let mut sides: Vec<f64> = x.chunks(100).flat_map(|x| k.times(x)).collect();
    k.cholesky().unwrap().solve(&mut sides);
    assert_close(&sides, &x);
}

#[test]
fn counts_negative_eigenvalues_and_refuses_a_loose_chain() {
    let (mut k, _) = chains(1, 40, true);
    (0..40).for_each(|i| k.add_diagonal(i, -1.01 * exact(7, 40)));
    assert_eq!(k.ldlt().unwrap().negative_pivots(), 7);
    assert!(matches!(
        chains(1, 40, false).0.cholesky(),
        Err(Error::NotPositive { .. })
    ));
}

#[test]
fn finds_every_copy_of_a_repeated_eigenvalue() {
    for (copies, n) in [(7, 60), (7, 2), (1, 9)] {
        let (k, mut m) = chains(copies, n, true);
        (0..copies * n).for_each(|i| m.add_diagonal(i, 1.0));
        let expected: Vec<f64> = (0..9).map(|mode| exact(1 + mode / copies, n)).collect();
        assert_close(&lowest(&k, &m, 9), &expected);
    }
}

#[test]
fn reports_only_the_finite_modes() {
    let (k, mut m) = chains(1, 199, true);
    assert!(lowest(&k, &m, 6).is_empty());
    m.add_diagonal(99, 1.0);
    assert_close(&lowest(&k, &m, 6), &[0.02]);
}

#[test]
fn skips_negative_eigenvalues_that_dominate() {
    let (k, mut a) = chains(2, 999, true);
    (0..999).for_each(|i| a.add_diagonal(i, -1.0));
    assert!(lowest(&k, &a, 3).is_empty());
    a.add_diagonal(999 + 499, 1e-4);
    assert_close(&lowest(&k, &a, 3), &[40.0]);
}

#[test]
fn takes_a_system_with_no_unknown() {
    let (k, m) = chains(1, 0, true);
    assert!(lowest(&k, &m, 3).is_empty());
}

#[test]
fn solves_a_dense_pencil() {
    let eigen = generalised_eigen(2, &[6.0, -2.0, -2.0, 4.0], &[2.0, 0.0, 0.0, 1.0]).unwrap();
    assert_close(&eigen.values, &[2.0, 5.0]);
    assert_close(
        &[eigen.vector(0)[0].abs(), eigen.vector(0)[1].abs()],
        &[3.0_f64.sqrt().recip(); 2],
    );
}

#[test]
fn solves_a_cube_that_is_large_enough_to_be_dissected() {
    const SIDE: usize = 14;
    let six = |point: usize| 6 * point..6 * point + 6;
    let links: Vec<Vec<usize>> = (0..SIDE.pow(3))
        .flat_map(|point| [1, SIDE, SIDE * SIDE].map(|stride| (point, stride)))
        .filter(|(point, stride)| point / stride % SIDE + 1 < SIDE)
        .map(|(point, stride)| six(point).chain(six(point + stride)).collect())
        .collect();
    let lists: Vec<&[usize]> = links.iter().map(Vec::as_slice).collect();
    let mut k = Matrix::zeros(&Pattern::new(6 * SIDE.pow(3), &lists).unwrap());
    let link: Vec<f64> = (0..144)
        .map(|at| if at % 13 == 0 { 12.0 } else { -1.0 })
        .collect();
    (0..links.len()).for_each(|element| k.add_element(element, &link));
    let x: Vec<f64> = (0..k.size()).map(|i| 2.0 + (i as f64).sin()).collect();
    let mut side = k.times(&x);
    k.cholesky().unwrap().solve(&mut side);
    assert_close(&side, &x);
}
