//! The two-dimensional elements. Arrays cross flat; the Python faces give them their shapes.

use esquadro_core::plane::heat::{Condition, Conduction, Face};
use esquadro_core::plane::plate::Plate;
use esquadro_core::plane::thermal::{Curve, Gas};
use esquadro_core::plane::{self, Error, Mesh, lumped, stress};
use numpy::{Element, IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::guard::{detached, interruptible};

type In<'py, T = f64> = PyReadonlyArray1<'py, T>;
type Out<'py, T = f64> = Bound<'py, PyArray1<T>>;
/// The table of temperatures; and for a gas, its coefficients of convection and radiation.
type Surroundings<'py> = (In<'py>, Option<(f64, f64)>);

fn rows<T: Element + Copy, const N: usize>(flat: &In<'_, T>) -> PyResult<Vec<[T; N]>> {
    let rows = flat.as_slice()?.chunks_exact(N);
    Ok(rows.map(|row| std::array::from_fn(|i| row[i])).collect())
}

fn gas(table: &[[f64; 2]], (convection, radiation): (f64, f64)) -> Result<Gas, Error> {
    Ok(Gas {
        temperature: Curve::new(table)?,
        convection,
        radiation,
    })
}

#[pyclass(frozen, module = "esquadro._core")]
struct PlaneMesh(Mesh);

#[pymethods]
impl PlaneMesh {
    #[new]
    fn new(py: Python<'_>, nodes: In, cells: In<usize>, width: usize) -> PyResult<Self> {
        let (nodes, cells) = (rows(&nodes)?, cells.as_slice()?.to_vec());
        detached(py, || Mesh::new(nodes, cells, width).map(Self))
    }

    fn arrays<'py>(&self, py: Python<'py>) -> (Out<'py>, Out<'py, usize>, usize, Out<'py, usize>) {
        let cells: Vec<usize> = self.0.cells().flatten().copied().collect();
        (
            PyArray1::from_slice(py, self.0.nodes().as_flattened()),
            cells.into_pyarray(py),
            self.0.width(),
            self.0.boundary().into_flattened().into_pyarray(py),
        )
    }

    fn quadrature<'py>(&self, py: Python<'py>) -> PyResult<(Out<'py>, Out<'py>)> {
        let (functions, areas) = detached(py, || Ok::<_, Error>(self.0.quadrature()))?;
        Ok((functions.into_pyarray(py), areas.into_pyarray(py)))
    }

    fn locate<'py>(&self, py: Python<'py>, points: In) -> PyResult<(Out<'py, usize>, Out<'py>)> {
        let points = rows(&points)?;
        let (cells, weights) = interruptible(py, |stop| self.0.locate(&points, stop))?;
        Ok((cells.into_pyarray(py), weights.into_pyarray(py)))
    }

    /// `transient` is the capacity's table, the initial temperature, the times and the tolerance.
    fn conduct<'py>(
        &self,
        py: Python<'py>,
        conductivity: In,
        faces: Vec<(In<usize>, Surroundings)>,
        transient: Option<(In, f64, Vec<f64>, f64)>,
    ) -> PyResult<Out<'py>> {
        let conductivity = rows(&conductivity)?;
        let mut given = Vec::new();
        for (edges, (table, exchange)) in faces {
            given.push((rows(&edges)?, rows(&table)?, exchange));
        }
        let transient = match transient {
            Some((capacity, initial, times, tolerance)) => {
                Some((rows(&capacity)?, initial, times, tolerance))
            }
            None => None,
        };
        let fields = interruptible(py, |stop| {
            let mut faces = Vec::new();
            for (edges, table, exchange) in given {
                let condition = match exchange {
                    Some(exchange) => Condition::Exposed(gas(&table, exchange)?),
                    None => Condition::Held(Curve::new(&table)?),
                };
                faces.push(Face { edges, condition });
            }
            let conductivity = Curve::new(&conductivity)?;
            let conduction = Conduction::new(&self.0, &conductivity, &faces, stop)?;
            match transient {
                Some((capacity, initial, times, tolerance)) => {
                    conduction.transient(&Curve::new(&capacity)?, initial, &times, tolerance)
                }
                None => conduction.steady(),
            }
        })?;
        Ok(fields.into_pyarray(py))
    }

    fn thermal_stress<'py>(
        &self,
        py: Python<'py>,
        moduli: In,
        poisson: f64,
        expansions: In,
    ) -> PyResult<Out<'py>> {
        let (moduli, expansions) = (moduli.as_slice()?, expansions.as_slice()?);
        let stresses = detached(py, || {
            stress::thermal_stress(&self.0, moduli, poisson, expansions)
        })?;
        Ok(stresses.into_flattened().into_pyarray(py))
    }

    fn bend<'py>(
        &self,
        py: Python<'py>,
        material: (In, f64),
        supports: (In, In<bool>),
        pressures: In,
        vibration: (In, usize),
    ) -> PyResult<[Out<'py>; 5]> {
        let ((rigidities, poisson), (axes, held), (masses, modes)) =
            (material, supports, vibration);
        let plate = Plate {
            mesh: &self.0,
            rigidities: rigidities.as_slice()?,
            poisson,
            axes: axes.as_slice()?,
            held: held.as_slice()?,
        };
        let (pressures, masses) = (pressures.as_slice()?, masses.as_slice()?);
        let found = interruptible(py, |stop| plate.solve(pressures, masses, modes, stop))?;
        let columns = [
            found.deflections,
            found.reactions,
            found.moments,
            found.frequencies,
            found.modes,
        ];
        Ok(columns.map(|column| column.into_pyarray(py)))
    }
}

#[pyfunction]
fn triangulate(
    py: Python<'_>,
    rings: Vec<Vec<[f64; 3]>>,
    size: f64,
) -> PyResult<(PlaneMesh, Out<'_, usize>)> {
    let (mesh, sides) = detached(py, || plane::triangulate(&rings, size))?;
    Ok((PlaneMesh(mesh), sides.into_pyarray(py)))
}

#[pyfunction]
fn heat_lumped<'py>(
    py: Python<'py>,
    members: In,
    surroundings: (In, (f64, f64)),
    capacity: In,
    initial: f64,
    times: Vec<f64>,
    step: f64,
) -> PyResult<Out<'py>> {
    let member = |[section_factor, resistance, capacity]: [f64; 3]| lumped::Member {
        section_factor,
        resistance,
        capacity,
    };
    let members: Vec<_> = rows(&members)?.into_iter().map(member).collect();
    let (table, capacity) = (rows(&surroundings.0)?, rows(&capacity)?);
    let histories = interruptible(py, |stop| {
        let (gas, capacity) = (gas(&table, surroundings.1)?, Curve::new(&capacity)?);
        lumped::heat(&members, &gas, &capacity, initial, &times, step, stop)
    })?;
    Ok(histories.into_pyarray(py))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<PlaneMesh>()?;
    module.add_function(wrap_pyfunction!(triangulate, module)?)?;
    module.add_function(wrap_pyfunction!(heat_lumped, module)?)
}
