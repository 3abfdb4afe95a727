//! Section handles, built a batch at a time from arrays whose last axis is the batch.

use std::sync::Arc;

use esquadro_core::section::{
    Bar, Bars, Law, Outline, Plane, Point, Region, Section, SectionError,
};
use numpy::ndarray::{ArrayView1, ArrayView2, ArrayView3, Axis};
use numpy::{PyArray1, PyReadonlyArray2, PyReadonlyArray3};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::guard;

/// Sections built between two looks for Ctrl-C.
const SLICE: usize = 1 << 16;

/// A section, or the reason why its data make none. Every solver answers NaN for the latter.
#[pyclass(frozen, name = "Section", module = "esquadro._core")]
pub struct Handle(pub Result<Arc<Section>, SectionError>);

#[pymethods]
impl Handle {
    /// Why the solvers answer NaN for this section, or None.
    #[getter]
    fn fault(&self) -> Option<String> {
        self.0.as_ref().err().map(ToString::to_string)
    }

    fn __repr__(&self) -> String {
        self.fault().map_or_else(
            || "<section>".to_owned(),
            |fault| format!("<invalid section: {fault}>"),
        )
    }
}

/// A part's kind, its law's name, the law's data then the initial plane, and tables of (field, item, batch).
type PartArrays<'py> = (
    String,
    String,
    PyReadonlyArray2<'py, f64>,
    Vec<PyReadonlyArray3<'py, f64>>,
);

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Polygon,
    Circle,
    Bars,
}

struct Part<'a> {
    kind: Kind,
    law: fn(ArrayView1<f64>) -> Law,
    data: ArrayView2<'a, f64>,
    tables: Vec<ArrayView3<'a, f64>>,
}

impl<'a> Part<'a> {
    fn new((kind, law, data, tables): &'a PartArrays<'_>) -> PyResult<Self> {
        let kind = match kind.as_str() {
            "Polygon" => Kind::Polygon,
            "Circle" => Kind::Circle,
            "Bars" => Kind::Bars,
            _ => return Err(PyValueError::new_err(format!("unknown part {kind}"))),
        };
        let law: fn(ArrayView1<f64>) -> Law = match law.as_str() {
            "ParabolaRectangle" => |d| Law::ParabolaRectangle {
                peak: d[0],
                eps_c2: d[1],
                eps_cu: d[2],
                n: d[3],
            },
            "RectangularBlock" => |d| Law::RectangularBlock {
                peak: d[0],
                depth_ratio: d[1],
                narrowing_factor: d[2],
                eps_c2: d[3],
                eps_cu: d[4],
            },
            "Sargin" => |d| Law::Sargin {
                peak: d[0],
                eps_c1: d[1],
                eps_cu: d[2],
                k: d[3],
            },
            "Bilinear" => |d| Law::Bilinear {
                modulus: d[0],
                fy: d[1],
                eps_u: d[2],
                fu: d[3],
                eps_limit: d[4],
            },
            "Linear" => |d| Law::Linear {
                modulus: d[0],
                tension: d[1] != 0.0,
            },
            "RigidPlastic" => |d| Law::RigidPlastic {
                compression: d[0],
                tension: d[1],
            },
            _ => return Err(PyValueError::new_err(format!("unknown law {law}"))),
        };
        Ok(Self {
            kind,
            law,
            data: data.as_array(),
            tables: tables.iter().map(|table| table.as_array()).collect(),
        })
    }

    fn table(&self, which: usize, index: usize) -> ArrayView2<'_, f64> {
        self.tables[which].index_axis(Axis(2), index)
    }

    fn ring(&self, which: usize, index: usize) -> Vec<Point> {
        let table = self.table(which, index);
        (0..table.ncols())
            .map(|i| [table[[0, i]], table[[1, i]]])
            .collect()
    }

    fn region(&self, index: usize) -> Region {
        let outline = if self.kind == Kind::Circle {
            let table = self.table(0, index);
            Outline::circle([table[[0, 0]], table[[1, 0]]], table[[2, 0]], table[[3, 0]])
        } else {
            Outline::polygon(
                self.ring(0, index),
                (1..self.tables.len())
                    .map(|hole| self.ring(hole, index))
                    .collect(),
            )
        };
        let data = self.data.column(index);
        let last = data.len() - 1;
        let initial = Plane {
            eps_0: data[last - 2],
            kappa_y: data[last - 1],
            kappa_z: data[last],
        };
        Region {
            outline,
            law: (self.law)(data),
            initial,
        }
    }

    fn bars(&self, index: usize) -> Bars {
        let table = self.table(0, index);
        let bar = |i| Bar {
            at: [table[[0, i]], table[[1, i]]],
            area: table[[2, i]],
            prestrain: table[[3, i]],
        };
        Bars {
            bars: (0..table.ncols()).map(bar).collect(),
            law: (self.law)(self.data.column(index)),
        }
    }
}

#[pyfunction]
fn build_sections<'py>(
    py: Python<'py>,
    count: usize,
    parts: Vec<PartArrays<'py>>,
) -> PyResult<Bound<'py, PyArray1<Py<PyAny>>>> {
    let parts = parts.iter().map(Part::new).collect::<PyResult<Vec<_>>>()?;
    let (bars, regions): (Vec<_>, Vec<_>) = parts.iter().partition(|part| part.kind == Kind::Bars);
    let build = |index: usize| {
        let regions = regions.iter().map(|part| part.region(index)).collect();
        Handle(
            Section::new(regions, bars.iter().map(|part| part.bars(index)).collect()).map(Arc::new),
        )
    };
    let mut handles = Vec::new();
    for start in (0..count).step_by(SLICE) {
        py.check_signals()?;
        let slice = start..count.min(start + SLICE);
        for handle in guard::detached(py, || {
            Ok::<Vec<_>, SectionError>(slice.map(build).collect())
        })? {
            handles.push(Py::new(py, handle)?.into_any());
        }
    }
    // Moved into an array that numpy owns, so that dropping it releases the handles at once.
    Ok(PyArray1::from_slice(py, &handles))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Handle>()?;
    module.add_function(wrap_pyfunction!(build_sections, module)?)?;
    module.add_function(wrap_pyfunction!(
        crate::section_solvers::solve_sections,
        module
    )?)
}
