//! A frame and its loads, from tables with a row for each item. `analysis/_frame_input.py` packs them.

use std::sync::Arc;

use esquadro_core::frame::{
    Combination, Connection, Curve, Element, ElementLoad, Fibre, FibreSection, Fibres, Frame,
    HotLaw, Imperfection, Loads, Material, NodalLoad, Node, Station, StrainLoad, Trial, Window,
};
use numpy::{PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;

use crate::guard::SolverError;
use crate::section::Handle;

pub type Table<'py> = PyReadonlyArray2<'py, f64>;

fn rows<const N: usize, T>(table: &Table, item: impl FnMut([f64; N]) -> T) -> PyResult<Vec<T>> {
    if table.shape()[1] != N {
        return Err(SolverError::new_err(format!("a table needs {N} columns")));
    }
    Ok(table
        .as_array()
        .rows()
        .into_iter()
        .map(|row| std::array::from_fn(|i| row[i]))
        .map(item)
        .collect())
}

fn part<const N: usize>(row: &[f64], from: usize) -> [f64; N] {
    std::array::from_fn(|i| row[from + i])
}

/// What is not a whole number from zero up becomes an index that the core refuses.
fn index(value: f64) -> usize {
    if value >= 0.0 && value.fract() == 0.0 {
        value as usize
    } else {
        usize::MAX
    }
}

#[derive(FromPyObject)]
pub struct FrameTables<'py>(
    Table<'py>,
    Vec<String>,
    Table<'py>,
    Vec<String>,
    Vec<(usize, Py<Handle>)>,
    bool,
);

#[derive(FromPyObject)]
pub struct LoadTables<'py>(Table<'py>, Table<'py>, Table<'py>, Table<'py>, Vec<String>);

/// Everything that each method takes.
pub struct Problem {
    pub frame: Frame,
    pub loads: Loads,
    pub combinations: Vec<Combination>,
    pub stations: Vec<Station>,
}

impl Problem {
    pub fn new((frame, loads, stations): (FrameTables, LoadTables, Table)) -> PyResult<Self> {
        let LoadTables(nodal, along, strains, factors, names) = loads;
        let loads = Loads {
            nodal: rows(&nodal, |row: [f64; 8]| NodalLoad {
                case: index(row[0]),
                node: index(row[1]),
                forces: part(&row, 2),
            })?,
            along: rows(&along, |row: [f64; 10]| ElementLoad {
                case: index(row[0]),
                element: index(row[1]),
                span: part(&row, 2),
                values: [part(&row, 4), part(&row, 7)],
            })?,
            strains: rows(&strains, |row: [f64; 5]| StrainLoad {
                case: index(row[0]),
                element: index(row[1]),
                strains: part(&row, 2),
            })?,
        };
        let combination = |(row, name): (numpy::ndarray::ArrayView1<f64>, String)| {
            let mut factors = row.to_vec();
            Combination {
                name,
                horizontal: factors.pop().unwrap_or(1.0),
                factors,
            }
        };
        Ok(Self {
            frame: frame.build()?,
            loads,
            combinations: factors
                .as_array()
                .rows()
                .into_iter()
                .zip(names)
                .map(combination)
                .collect(),
            stations: rows(&stations, |[element, at, after]| Station {
                element: index(element),
                at,
                after: after != 0.0,
            })?,
        })
    }
}

impl FrameTables<'_> {
    fn build(self) -> PyResult<Frame> {
        let (mut node_names, mut element_names) = (self.1.into_iter(), self.3.into_iter());
        let nodes = rows(&self.0, |row: [f64; 16]| Node {
            name: node_names.next().unwrap_or_default(),
            position: part(&row, 0),
            fixed: part(&row, 3).map(|flag| flag != 0.0),
            springs: part(&row, 9),
            mass: row[15],
        })?;
        let mut elements = rows(&self.2, |row: [f64; 36]| Element {
            name: element_names.next().unwrap_or_default(),
            nodes: part(&row, 0).map(index),
            ea: row[2],
            ei: part(&row, 3),
            gj: row[5],
            roll: row[6],
            truss: row[7] != 0.0,
            offsets: part(&row, 8),
            mass: row[10],
            torsional_mass: row[11],
            connections: [12, 24].map(|end| {
                [0, 4, 8].map(|axis| Connection {
                    stiffness: part(&row, end + axis),
                    strength: part(&row, end + axis + 2),
                })
            }),
            curve: None,
        })?;
        for (number, handle) in &self.4 {
            let element = elements
                .get_mut(*number)
                .ok_or_else(|| SolverError::new_err("a curve belongs to no element"))?;
            let section = handle
                .get()
                .0
                .as_ref()
                .ok()
                .filter(|section| section.has_stiffness());
            let fault = || {
                SolverError::new_err(format!(
                    "element {}: its section has no moment-curvature curve",
                    element.name
                ))
            };
            element.curve = Some(Arc::clone(section.ok_or_else(fault)?) as Arc<dyn Curve>);
        }
        Frame::new(nodes, elements, self.5).map_err(|error| SolverError::new_err(error.to_string()))
    }
}

/// Fibres, the two faces with the ultimate strain, the law, and for a heated section its history.
#[derive(FromPyObject)]
pub struct SectionTables<'py>(
    Table<'py>,
    [f64; 3],
    Table<'py>,
    Option<(Vec<f64>, Table<'py>)>,
);

/// Sections; each element's section, division and bow; the buckling mode; the sway; the windows.
#[derive(FromPyObject)]
pub struct TrialTables<'py>(
    Vec<SectionTables<'py>>,
    Table<'py>,
    Option<(usize, f64)>,
    f64,
    Table<'py>,
);

impl SectionTables<'_> {
    fn build(self) -> PyResult<FibreSection> {
        let material = match self.3 {
            None => Material::Plastic(rows(&self.2, |point| point)?),
            Some((times, temperatures)) => Material::Heated {
                laws: rows(
                    &self.2,
                    |[
                        temperature,
                        modulus,
                        proportional,
                        strength,
                        yield_strain,
                        thermal_strain,
                    ]| HotLaw {
                        temperature,
                        modulus,
                        proportional,
                        strength,
                        yield_strain,
                        thermal_strain,
                    },
                )?,
                times,
                temperatures: temperatures.as_array().iter().copied().collect(),
            },
        };
        let fibres = rows(&self.0, |[z, area, residual_stress]| Fibre {
            z,
            area,
            residual_stress,
        })?;
        Ok(FibreSection {
            fibres,
            faces: part(&self.1, 0),
            ultimate_strain: self.1[2],
            material,
        })
    }
}

impl TrialTables<'_> {
    pub fn build(self) -> PyResult<Trial> {
        let elements: Vec<[f64; 3]> = rows(&self.1, |row| row)?;
        Ok(Trial {
            fibres: Fibres {
                sections: self
                    .0
                    .into_iter()
                    .map(SectionTables::build)
                    .collect::<PyResult<_>>()?,
                section_of: elements
                    .iter()
                    .map(|row| (row[0] >= 0.0).then(|| index(row[0])))
                    .collect(),
                divisions: elements.iter().map(|row| row[1] as usize).collect(),
            },
            imperfection: Imperfection {
                mode: self.2,
                sway: self.3,
                bows: elements.iter().map(|row| row[2]).collect(),
            },
            windows: rows(&self.4, |[combination, element, from, to, limit]| Window {
                combination: index(combination),
                element: index(element),
                span: [from, to],
                limit,
            })?,
        })
    }
}
