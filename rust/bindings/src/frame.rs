//! The frame solver's methods. Results are flat arrays, which the Python face shapes.

use esquadro_core::frame::{self, End, Order, Response, Schedule, Shape};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

use crate::frame_input::{FrameTables, LoadTables, Problem, Table, TrialTables};
use crate::guard::{self, SolverError};

type Tables<'py> = (FrameTables<'py>, LoadTables<'py>, Table<'py>);
type Array<'py> = Bound<'py, PyArray1<f64>>;
type Arrays<'py> = Vec<Array<'py>>;
/// An element, and a fraction of its length.
type Place = (usize, f64);

fn joined<'py, 'a, const N: usize>(
    py: Python<'py>,
    parts: impl Iterator<Item = &'a Vec<[f64; N]>>,
) -> Array<'py> {
    parts
        .map(|part| part.as_flattened())
        .collect::<Vec<_>>()
        .concat()
        .into_pyarray(py)
}

fn shapes<'py>(py: Python<'py>, shapes: &[&Shape]) -> Arrays<'py> {
    vec![
        joined(py, shapes.iter().map(|shape| &shape.nodes)),
        joined(py, shapes.iter().map(|shape| &shape.stations)),
    ]
}

fn responses<'py>(py: Python<'py>, responses: Vec<&Response>) -> Arrays<'py> {
    let mut arrays = shapes(
        py,
        &responses
            .iter()
            .map(|response| &response.shape)
            .collect::<Vec<_>>(),
    );
    arrays.push(joined(
        py,
        responses.iter().map(|response| &response.reactions),
    ));
    arrays.push(joined(
        py,
        responses.iter().map(|response| &response.forces),
    ));
    arrays.push(joined(
        py,
        responses.iter().map(|response| &response.rotations),
    ));
    arrays
}

#[pyfunction]
fn frame_statics<'py>(
    py: Python<'py>,
    tables: Tables<'py>,
    second_order: bool,
) -> PyResult<(Arrays<'py>, Array<'py>)> {
    let (p, order) = (
        Problem::new(tables)?,
        if second_order {
            Order::Second
        } else {
            Order::First
        },
    );
    let found = guard::interruptible(py, |stop| {
        frame::statics(
            &p.frame,
            &p.loads,
            &p.combinations,
            order,
            &p.stations,
            stop,
        )
    })?;
    Ok((
        responses(py, found.iter().map(|one| &one.response).collect()),
        joined(py, found.iter().map(|one| &one.first_order)),
    ))
}

#[pyfunction]
fn frame_buckling<'py>(
    py: Python<'py>,
    tables: Tables<'py>,
    modes: usize,
) -> PyResult<Vec<(Vec<f64>, Arrays<'py>)>> {
    let p = Problem::new(tables)?;
    let found = guard::interruptible(py, |stop| {
        frame::buckling(
            &p.frame,
            &p.loads,
            &p.combinations,
            modes,
            &p.stations,
            stop,
        )
    })?;
    Ok(found
        .into_iter()
        .map(|one| {
            (
                one.factors,
                shapes(py, &one.shapes.iter().collect::<Vec<_>>()),
            )
        })
        .collect())
}

/// Circular frequencies, shapes, participation factors, the mass and the divisions.
type Modes<'py> = (Vec<f64>, Arrays<'py>, Vec<[f64; 3]>, f64, Vec<usize>);

#[pyfunction]
fn frame_modal<'py>(
    py: Python<'py>,
    tables: Tables<'py>,
    modes: usize,
    divisions: Option<Vec<usize>>,
) -> PyResult<Modes<'py>> {
    let p = Problem::new(tables)?;
    let weights = p
        .combinations
        .first()
        .ok_or_else(|| SolverError::new_err("the factors on mass are missing"))?;
    let found = guard::interruptible(py, |stop| {
        frame::modal(
            &p.frame,
            &p.loads,
            weights,
            modes,
            divisions.as_deref(),
            &p.stations,
            stop,
        )
    })?;
    let arrays = shapes(py, &found.shapes.iter().collect::<Vec<_>>());
    Ok((
        found.frequencies,
        arrays,
        found.participation,
        found.mass,
        found.divisions,
    ))
}

/// The path's factors and displacements, how it ends and in which window, where, the last shape, and
/// the response at a factor of one.
type Path<'py> = (
    Vec<f64>,
    Array<'py>,
    (&'static str, Option<usize>),
    Place,
    Arrays<'py>,
    Option<Arrays<'py>>,
);

#[pyfunction]
fn frame_collapse<'py>(
    py: Python<'py>,
    tables: Tables<'py>,
    trial: TrialTables<'py>,
) -> PyResult<Vec<Path<'py>>> {
    let (p, trial) = (Problem::new(tables)?, trial.build()?);
    let found = guard::interruptible(py, |stop| {
        frame::collapse(
            &p.frame,
            &p.loads,
            &p.combinations,
            &trial,
            &p.stations,
            stop,
        )
    })?;
    let path = |one: &frame::Collapse| {
        let end = match one.end {
            End::Peak => ("peak", None),
            End::UltimateStrain => ("ultimate_strain", None),
            End::Window(number) => ("strain_limit", Some(number)),
        };
        let (factors, nodes) = (
            one.path.iter().map(|step| step.0).collect(),
            joined(py, one.path.iter().map(|step| &step.1)),
        );
        let response = one
            .response
            .as_ref()
            .map(|response| responses(py, vec![response]));
        (
            factors,
            nodes,
            end,
            (one.place.element, one.place.at),
            shapes(py, &[&one.shape]),
            response,
        )
    };
    Ok(found.iter().map(path).collect())
}

/// The share of the load carried cold, the responses at the stages, and when and where it fails.
type Heated<'py> = (f64, Arrays<'py>, Option<(f64, Place)>);

#[pyfunction]
fn frame_heating<'py>(
    py: Python<'py>,
    tables: Tables<'py>,
    trial: TrialTables<'py>,
    clock: [f64; 3],
    stages: Vec<f64>,
) -> PyResult<Vec<Heated<'py>>> {
    let (p, trial, [start, end, step]) = (Problem::new(tables)?, trial.build()?, clock);
    let schedule = Schedule {
        start,
        end,
        step,
        stages,
    };
    let found = guard::interruptible(py, |stop| {
        frame::heating(
            &p.frame,
            &p.loads,
            &p.combinations,
            &trial,
            &schedule,
            &p.stations,
            stop,
        )
    })?;
    let heated = |one: &frame::Heating| {
        let failure = one
            .failure
            .map(|(time, place)| (time, (place.element, place.at)));
        (
            one.carried,
            responses(py, one.stages.iter().collect()),
            failure,
        )
    };
    Ok(found.iter().map(heated).collect())
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(frame_statics, module)?)?;
    module.add_function(wrap_pyfunction!(frame_buckling, module)?)?;
    module.add_function(wrap_pyfunction!(frame_modal, module)?)?;
    module.add_function(wrap_pyfunction!(frame_collapse, module)?)?;
    module.add_function(wrap_pyfunction!(frame_heating, module)?)
}
