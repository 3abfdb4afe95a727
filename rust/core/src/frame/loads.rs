//! Load cases, and their sum in a combination.

use super::model::DIRECTIONS;
use super::{Frame, Result, dot, require};
use crate::quadrature::GAUSS_4;

#[derive(Debug, Clone, Copy)]
pub struct NodalLoad {
    pub case: usize,
    pub node: usize,
    /// Global forces and moments.
    pub forces: [f64; 6],
}

/// A global force per length, straight between its values at the two ends of `span`, which are
/// fractions of the flexible length. Where the two coincide, the first value is a point force.
#[derive(Debug, Clone, Copy)]
pub struct ElementLoad {
    pub case: usize,
    pub element: usize,
    pub span: [f64; 2],
    pub values: [[f64; 3]; 2],
}

/// The strain and the curvatures (in the senses of `My` and `Mz`) that the element takes when free.
#[derive(Debug, Clone, Copy)]
pub struct StrainLoad {
    pub case: usize,
    pub element: usize,
    pub strains: [f64; 3],
}

#[derive(Debug, Clone, Default)]
pub struct Loads {
    pub nodal: Vec<NodalLoad>,
    pub along: Vec<ElementLoad>,
    pub strains: Vec<StrainLoad>,
}

#[derive(Debug, Clone)]
pub struct Combination {
    pub name: String,
    /// One for each load case.
    pub factors: Vec<f64>,
    /// A further factor on the horizontal forces.
    pub horizontal: f64,
}

/// A load on one element, in its axes and at distances along it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Line {
    pub span: [f64; 2],
    pub values: [[f64; 3]; 2],
}

impl Line {
    pub fn is_point(&self) -> bool {
        self.span[0] == self.span[1]
    }
}

/// Hands `visit` forces at distances from `from`, which stand for the loads in `from..to` in any
/// integral of a polynomial to the sixth degree. A point force at `to` counts if `closed`.
pub(super) fn lumps(
    lines: &[Line],
    from: f64,
    to: f64,
    closed: bool,
    mut visit: impl FnMut(f64, [f64; 3]),
) {
    for line in lines {
        let ([start, end], [first, last]) = (line.span, line.values);
        if line.is_point() {
            if from <= start && (start < to || (closed && start == to)) {
                visit(start - from, first);
            }
            continue;
        }
        let (low, high) = (start.max(from), end.min(to));
        for (point, weight) in GAUSS_4.into_iter().filter(|_| low < high) {
            let x = low + point * (high - low);
            let share = (x - start) / (end - start);
            visit(
                x - from,
                [0, 1, 2]
                    .map(|i| weight * (high - low) * (first[i] + share * (last[i] - first[i]))),
            );
        }
    }
}

/// The factored loads of one combination, by node and by element.
#[derive(Debug, Clone)]
pub(super) struct Loading {
    pub nodal: Vec<[f64; 6]>,
    pub lines: Vec<Vec<Line>>,
    pub strains: Vec<[f64; 3]>,
}

impl Loading {
    pub fn none(frame: &Frame) -> Self {
        Self {
            nodal: vec![[0.0; 6]; frame.nodes.len()],
            lines: vec![Vec::new(); frame.elements.len()],
            strains: vec![[0.0; 3]; frame.elements.len()],
        }
    }
}

impl Loads {
    pub(super) fn check(&self, frame: &Frame, combinations: &[Combination]) -> Result<()> {
        let finite = |values: &[f64]| values.iter().all(|value| value.is_finite());
        for combination in combinations {
            require(
                finite(&combination.factors) && combination.horizontal.is_finite(),
                || format!("combination {}: a factor is not finite", combination.name),
            )?;
        }
        let cases = combinations
            .iter()
            .map(|combination| combination.factors.len())
            .min()
            .unwrap_or(usize::MAX);
        let known = |case: usize, index: usize, count: usize| {
            require(case < cases && index < count, || {
                "a load names a case, node or element that does not exist".into()
            })
        };
        for load in &self.nodal {
            known(load.case, load.node, frame.nodes.len())?;
            let name = &frame.nodes[load.node].name;
            require(finite(&load.forces), || {
                format!("node {name}: a load is not finite")
            })?;
            let size = dot(&load.forces, &load.forces).sqrt();
            for i in (0..6).filter(|i| !frame.directions().contains(i)) {
                require(load.forces[i].abs() <= 1e-9 * size, || {
                    format!(
                        "node {name}: a load acts on {}, out of the frame's plane",
                        DIRECTIONS[i]
                    )
                })?;
            }
        }
        for load in &self.along {
            known(load.case, load.element, frame.elements.len())?;
            let fault = |what: &str| {
                format!(
                    "element {}: a load {what}",
                    frame.elements[load.element].name
                )
            };
            let ([from, to], values) = (load.span, load.values.as_flattened());
            require(finite(values), || fault("is not finite"))?;
            require(0.0 <= from && from <= to && to <= 1.0, || {
                fault("lies outside its flexible length")
            })?;
            require(
                !frame.plane || values[1].hypot(values[4]) <= 1e-9 * dot(values, values).sqrt(),
                || fault("acts out of the frame's plane"),
            )?;
        }
        for load in &self.strains {
            known(load.case, load.element, frame.elements.len())?;
            require(finite(&load.strains), || {
                format!(
                    "element {}: a strain is not finite",
                    frame.elements[load.element].name
                )
            })?;
        }
        Ok(())
    }

    pub(super) fn combined(&self, frame: &Frame, combination: &Combination) -> Loading {
        let factor = |case: usize, direction: usize| {
            combination.factors[case]
                * if direction < 2 {
                    combination.horizontal
                } else {
                    1.0
                }
        };
        let mut loading = Loading::none(frame);
        for load in &self.nodal {
            (0..6)
                .for_each(|i| loading.nodal[load.node][i] += factor(load.case, i) * load.forces[i]);
        }
        for load in self
            .along
            .iter()
            .filter(|load| combination.factors[load.case] != 0.0)
        {
            let span = load.span.map(|share| share * frame.lengths[load.element]);
            let values = load.values.map(|global| {
                let factored = [0, 1, 2].map(|i| factor(load.case, i) * global[i]);
                frame.axes[load.element].map(|axis| dot(&axis, &factored))
            });
            let lines = &mut loading.lines[load.element];
            match lines.last_mut().filter(|line| line.span == span) {
                Some(line) => {
                    (0..6).for_each(|at| line.values[at / 3][at % 3] += values[at / 3][at % 3])
                }
                None => lines.push(Line { span, values }),
            }
        }
        for load in &self.strains {
            (0..3).for_each(|i| {
                loading.strains[load.element][i] += combination.factors[load.case] * load.strains[i]
            });
        }
        loading
    }
}
