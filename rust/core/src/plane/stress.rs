//! Elastic thermal stress in plane strain, in a section that is free in its own plane.

use super::assembly::System;
use super::shape::Functions;
use super::{Error, Hooke, Mesh, dot, finite, positive, require};

/// The stresses `[xx, yy, xy]` at each node, averaged over its cells, from the modulus and the
/// free thermal strain at each node.
pub fn thermal_stress(
    mesh: &Mesh,
    moduli: &[f64],
    poisson: f64,
    expansions: &[f64],
) -> Result<Vec<[f64; 3]>, Error> {
    let nodes = mesh.nodes.len();
    require(
        moduli.len() == nodes && positive(moduli),
        "each node needs a positive modulus",
    )?;
    require(
        expansions.len() == nodes && finite(expansions),
        "each node needs a finite thermal strain",
    )?;
    require(
        poisson > -1.0 && poisson < 0.5,
        "Poisson's ratio lies between -1 and 0.5",
    )?;
    mesh.require_one_piece()?;
    let law = |modulus: f64| {
        let scale = modulus / ((1.0 + poisson) * (1.0 - 2.0 * poisson));
        Hooke {
            direct: scale * (1.0 - poisson),
            cross: scale * poisson,
        }
    };
    // What is prevented out of the plane adds to the expansion within it.
    let free_strain =
        |expansion: f64| [1.0, 1.0, 0.0].map(|part| part * (1.0 + poisson) * expansion);

    let (width, corners) = (mesh.width(), mesh.width() / 2);
    let system = System::new(mesh.cells(), 2, &rigid_restraints(mesh))?;
    let (mut stiffness, mut loads) = (system.matrix(), vec![0.0; 2 * nodes]);
    let rule = mesh.shape.rule();
    for (index, cell) in mesh.cells().enumerate() {
        let (modulus, expansion) = (Mesh::gather(cell, moduli), Mesh::gather(cell, expansions));
        let mut matrix = vec![0.0; 4 * width * width];
        for &(at, weight) in &rule {
            let sample = mesh.sample(cell, at, weight);
            // From the corners alone, since a parabola through positive values can dip below zero.
            let law = law(dot(&mesh.shape.linear(at), &modulus[..corners]));
            let strains = strains(&sample.f, width);
            law.add_stiffness(&mut matrix, &strains, sample.weight);
            let restrained = law.of(free_strain(dot(&sample.f.n, &expansion)));
            for (i, strain) in strains.iter().enumerate() {
                loads[2 * cell[i / 2] + i % 2] += sample.weight * dot(strain, &restrained);
            }
        }
        stiffness.add_element(index, &matrix);
    }
    let displacements = system.solve(&stiffness.cholesky()?, &loads);

    let (mut stresses, mut counts) = (vec![[0.0; 3]; nodes], vec![0.0; nodes]);
    for cell in mesh.cells() {
        for (&node, &at) in cell.iter().zip(mesh.shape.nodes()) {
            let mut strain = free_strain(-expansions[node]);
            for (i, unit) in strains(&mesh.sample(cell, at, 1.0).f, width)
                .iter()
                .enumerate()
            {
                let moved = displacements[2 * cell[i / 2] + i % 2];
                strain = std::array::from_fn(|k| strain[k] + moved * unit[k]);
            }
            counts[node] += 1.0;
            for (mean, stress) in stresses[node].iter_mut().zip(law(moduli[node]).of(strain)) {
                *mean += (stress - *mean) / counts[node];
            }
        }
    }
    Ok(stresses)
}

/// The strain that each freedom of a cell causes.
fn strains(f: &Functions, width: usize) -> Vec<[f64; 3]> {
    (0..width)
        .flat_map(|i| [[f.dx[i], 0.0, f.dy[i]], [0.0, f.dy[i], f.dx[i]]])
        .collect()
}

/// Three restraints that stop rigid motion and take no force.
fn rigid_restraints(mesh: &Mesh) -> Vec<bool> {
    let by_x = |&a: &usize, &b: &usize| mesh.nodes[a][0].total_cmp(&mesh.nodes[b][0]);
    let nodes = 0..mesh.nodes.len();
    let (left, right) = (
        nodes.clone().min_by(by_x).unwrap_or(0),
        nodes.max_by(by_x).unwrap_or(0),
    );
    let mut held = vec![false; 2 * mesh.nodes.len()];
    for freedom in [2 * left, 2 * left + 1, 2 * right + 1] {
        held[freedom] = true;
    }
    held
}
