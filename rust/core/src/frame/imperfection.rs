//! Stress-free departures from the drawn shape, each in the sense that the loads make unfavourable.

use super::buckling::{MOST_MODES, critical_modes};
use super::piece::Kind;
use super::system::{Elastic, System};
use super::{Frame, Result, Stop, dot, largest, require};

#[derive(Debug, Clone, Default)]
pub struct Imperfection {
    /// A buckling mode (from 1), and its largest translation.
    pub mode: Option<(usize, f64)>,
    /// The lean along X.
    pub sway: f64,
    /// For each element, the rise of a half sine wave.
    pub bows: Vec<f64>,
}

impl Imperfection {
    pub(super) fn check(&self, frame: &Frame) -> Result<()> {
        let (mode, amplitude) = self.mode.unwrap_or((1, 0.0));
        require((1..=MOST_MODES).contains(&mode), || {
            format!("the imperfection's mode must be from 1 to {MOST_MODES}")
        })?;
        let sizes = self.bows.iter().chain([&amplitude, &self.sway]);
        require(
            self.bows.len() == frame.elements.len()
                && sizes
                    .into_iter()
                    .all(|size| (0.0..f64::INFINITY).contains(size)),
            || "imperfections are magnitudes, with one bow for each element".into(),
        )?;
        let bowed_truss = frame
            .elements
            .iter()
            .zip(&self.bows)
            .find(|(element, bow)| element.truss && **bow > 0.0);
        bowed_truss.map_or(Ok(()), |(element, _)| {
            require(false, || {
                format!("element {}: a truss element takes no bow", element.name)
            })
        })
    }

    /// As displacements of the freedoms. `system` is the first-order one, and `load` its load vector.
    pub(super) fn shape(
        &self,
        elastic: &Elastic,
        system: &System,
        load: &[f64],
        stop: Stop,
    ) -> Result<Vec<f64>> {
        let (mesh, frame) = (&elastic.mesh, elastic.mesh.frame);
        let first = system.solve_elastic(&elastic.factor)?;
        let beams = || {
            mesh.pieces
                .iter()
                .filter(|piece| piece.kind == Kind::Beam && !piece.last)
        };
        // Each point's first freedom and its height: the nodes, then the ends of the inner pieces.
        let nodes = frame
            .nodes
            .iter()
            .enumerate()
            .map(|(index, node)| (6 * index, node.position[2]));
        let inner = beams().map(|piece| {
            let element = &frame.elements[piece.element];
            let rise = (element.offsets[0] + piece.span[1]) * frame.axes[piece.element][0][2];
            (
                piece.freedoms[3],
                frame.nodes[element.nodes[0]].position[2] + rise,
            )
        });
        let points: Vec<(usize, f64)> = nodes.chain(inner).collect();
        let reach = |motion: &[f64]| {
            largest(
                points
                    .iter()
                    .map(|&(at, _)| motion[at].hypot(motion[at + 2])),
            )
        };
        let noise = 1e-7 * reach(&first.displacements);
        let mut shape = mesh.zeros();

        if let Some((mode, amplitude)) = self.mode {
            let eigen = critical_modes(
                elastic,
                system.loading,
                &system.start_forces(&first),
                mode,
                stop,
            )?;
            let squeezed = eigen.values.get(mode - 1).is_some_and(|factor| {
                factor * noise < 1e-2 * largest(frame.lengths.iter().copied())
            });
            require(squeezed, || {
                format!("these loads give no buckling mode {mode} to take as the imperfection")
            })?;
            let vector = mesh.scatter(eigen.vector(mode - 1));
            let scale = (amplitude / reach(&vector)).copysign(dot(&vector, load));
            shape = vector.iter().map(|value| scale * value).collect();
        }

        let base = frame
            .nodes
            .iter()
            .map(|node| node.position[2])
            .fold(f64::INFINITY, f64::min);
        let at_nodes = &points[..frame.nodes.len()];
        let drift: f64 = at_nodes
            .iter()
            .map(|&(at, z)| (z - base) * first.displacements[at])
            .sum();
        let lean = self
            .sway
            .copysign(drift + noise * at_nodes.iter().map(|&(_, z)| z - base).sum::<f64>());
        for &(at, z) in &points {
            shape[at] += lean * (z - base);
            shape[at + 4] += lean;
        }

        for (element, &bow) in self.bows.iter().enumerate().filter(|(_, bow)| **bow > 0.0) {
            let (pieces, [x, _, z]) = (
                &mesh.pieces[mesh.pieces_of(element)],
                frame.axes[element][0],
            );
            let across = |piece: usize, at: usize| {
                let local = pieces[piece].local(&first.displacements);
                dot(
                    &mesh.to_global(element, [local[at], local[at + 1], local[at + 2]]),
                    &[-z, 0.0, x],
                )
            };
            let (start, end) = (across(0, 0), across(pieces.len() - 1, 6));
            let share = |piece: usize| pieces[piece].span[1] / frame.lengths[element];
            let wave = |piece: usize| (std::f64::consts::PI * share(piece)).sin();
            let inner = 0..pieces.len() - 1;
            let bulge: f64 = inner
                .clone()
                .map(|i| wave(i) * (across(i, 6) - start - share(i) * (end - start)))
                .sum();
            for i in inner {
                let (at, rise) = (pieces[i].freedoms[3], wave(i) * bow.copysign(bulge + noise));
                shape[at] -= rise * z;
                shape[at + 2] += rise * x;
            }
        }
        Ok(shape)
    }
}
