//! Quadratic triangles inside outlines of lines and arcs, by spade's Delaunay refinement.

use std::collections::HashMap;
use std::f64::consts::PI;

use spade::{
    AngleLimit, ConstrainedDelaunayTriangulation, Point2, RefinementParameters, Triangulation,
};

use super::{Error, MOST_NODES, Mesh, distance, finite, positive, require};

/// The most that one side of a cell turns through.
const MOST_SWEEP: f64 = PI / 8.0;
const CROSSING: Error = Error::Input("the outlines cross or touch; no mesh can be made of them");

/// A piece of an outline, no longer than a cell's side.
struct Chord {
    ends: [usize; 2],
    sweep: f64,
    /// The side of the caller's outlines that it belongs to.
    side: usize,
}

/// Meshes what lies inside an odd number of `rings`, with sides of about `size` or less.
///
/// A vertex is `[x, y, sweep]`: the side that starts there turns through `sweep`, anticlockwise
/// positive. Also returns, for each edge of [`Mesh::boundary`], its side's number over all rings.
pub fn triangulate(rings: &[Vec<[f64; 3]>], size: f64) -> Result<(Mesh, Vec<usize>), Error> {
    require(
        positive(&[size]),
        "the size of the elements must be positive",
    )?;
    let (points, chords) = divide(rings, size)?;
    let (nodes, cells) = refine(&points, &chords, size)?;
    let mut mesh = Mesh::new(nodes, cells, 3)?;

    let boundary = mesh.boundary();
    let leaving: HashMap<usize, usize> = (boundary.iter().map(|edge| edge[0])).zip(0..).collect();
    let mut by_ends = HashMap::new();
    for chord in &chords {
        let [a, b] = chord.ends;
        by_ends.extend([
            ((a, b), (chord, chord.sweep)),
            ((b, a), (chord, -chord.sweep)),
        ]);
    }
    let mut sides = vec![0; boundary.len()];
    for start in 0..points.len() {
        // Refinement split the chord that starts here; follow its pieces to the next given point.
        let (mut pieces, mut end) = (Vec::new(), start);
        while pieces.is_empty() || (end >= points.len() && pieces.len() < boundary.len()) {
            let piece = *leaving.get(&end).ok_or(CROSSING)?;
            pieces.push(piece);
            end = boundary[piece][1];
        }
        let &(chord, sweep) = by_ends.get(&(start, end)).ok_or(CROSSING)?;
        let (a, b) = (points[start], points[end]);
        for piece in pieces {
            sides[piece] = chord.side;
            for &node in &boundary[piece][1..] {
                if sweep != 0.0 && node != end {
                    let part = distance(a, mesh.nodes[node]) / distance(a, b);
                    mesh.nodes[node] = along(a, b, sweep, part);
                }
            }
        }
    }
    straighten_inner_sides(&mut mesh, &boundary);
    mesh.check()?;
    Ok((mesh, sides))
}

/// Puts the middles of inner sides back between their ends, some of which moved on to an arc.
fn straighten_inner_sides(mesh: &mut Mesh, boundary: &[[usize; 3]]) {
    let mut outer = vec![false; mesh.nodes.len()];
    boundary.iter().for_each(|edge| outer[edge[2]] = true);
    for [a, b, middle] in mesh.cells.chunks(6).flat_map(Mesh::sides) {
        if !outer[middle] {
            mesh.nodes[middle] = along(mesh.nodes[a], mesh.nodes[b], 0.0, 0.5);
        }
    }
}

/// The point that is `part` of the way along the arc, or line, from `a` to `b`.
fn along(a: [f64; 2], b: [f64; 2], sweep: f64, part: f64) -> [f64; 2] {
    let scale = if sweep == 0.0 {
        part
    } else {
        (0.5 * part * sweep).sin() / (0.5 * sweep).sin()
    };
    let (sin, cos) = (0.5 * (part - 1.0) * sweep).sin_cos();
    let (x, y) = (scale * (b[0] - a[0]), scale * (b[1] - a[1]));
    [a[0] + cos * x - sin * y, a[1] + sin * x + cos * y]
}

fn divide(rings: &[Vec<[f64; 3]>], size: f64) -> Result<(Vec<[f64; 2]>, Vec<Chord>), Error> {
    let (mut points, mut chords, mut side) = (Vec::new(), Vec::<Chord>::new(), 0);
    for ring in rings {
        let sound = finite(ring.as_flattened()) && ring.iter().all(|at| at[2].abs() < 2.0 * PI);
        require(
            sound,
            "an outline needs finite points, and arcs of less than a turn",
        )?;
        let first = points.len();
        for (&[x, y, sweep], next) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            let (a, b) = ([x, y], [next[0], next[1]]);
            let bulge = if sweep == 0.0 {
                1.0
            } else {
                0.5 * sweep / (0.5 * sweep).sin()
            };
            let length = bulge * distance(a, b);
            // A repeated vertex gives no piece.
            if length > 1e-9 * size {
                let pieces = (length / size).max(sweep.abs() / MOST_SWEEP);
                if points.len() as f64 + pieces > (MOST_NODES / 4) as f64 {
                    return Err(Error::TooFine);
                }
                let pieces = (pieces - 1e-9).ceil().max(1.0);
                for piece in 0..pieces as usize {
                    let ends = [points.len(), points.len() + 1];
                    chords.push(Chord {
                        ends,
                        sweep: sweep / pieces,
                        side,
                    });
                    points.push(along(a, b, sweep, piece as f64 / pieces));
                }
            }
            side += 1;
        }
        require(points.len() >= first + 3, "an outline must enclose an area")?;
        chords[points.len() - 1].ends[1] = first;
    }
    Ok((points, chords))
}

/// The corner nodes, which start with `points`, and the triangles.
fn refine(
    points: &[[f64; 2]],
    chords: &[Chord],
    size: f64,
) -> Result<(Vec<[f64; 2]>, Vec<usize>), Error> {
    // spade refuses numbers that are tiny but not zero, as sines leave them.
    let flush = |value: f64| {
        if value.abs() < 1e-14 * size {
            0.0
        } else {
            value
        }
    };
    let vertices = points
        .iter()
        .map(|&[x, y]| Point2::new(flush(x), flush(y)))
        .collect();
    let (edges, mut crossed) = (chords.iter().map(|chord| chord.ends).collect(), false);
    let mut triangulation =
        ConstrainedDelaunayTriangulation::<Point2<f64>>::try_bulk_load_cdt(vertices, edges, |_| {
            crossed = true
        })
        .map_err(|_| Error::Input("the outline's coordinates are out of range"))?;
    if crossed || triangulation.num_vertices() != points.len() {
        return Err(CROSSING);
    }
    let largest = 0.5 * size * size;
    let outcome = triangulation.refine(
        RefinementParameters::new()
            .exclude_outer_faces(true)
            .with_angle_limit(AngleLimit::from_deg(22.0))
            .with_max_allowed_area(largest)
            .with_min_required_area(1e-6 * largest)
            .with_max_additional_vertices(MOST_NODES / 4),
    );
    if !outcome.refinement_complete {
        return Err(Error::TooFine);
    }
    let mut outside = vec![false; triangulation.num_all_faces()];
    outcome
        .excluded_faces
        .iter()
        .for_each(|face| outside[face.index()] = true);

    // Refinement may also have added vertices outside the outlines; they get no number.
    let mut numbers: Vec<Option<usize>> = (0..points.len()).map(Some).collect();
    numbers.resize(triangulation.num_vertices(), None);
    let (mut nodes, mut cells) = (points.to_vec(), Vec::new());
    for face in triangulation
        .inner_faces()
        .filter(|face| !outside[face.fix().index()])
    {
        for vertex in face.vertices() {
            cells.push(*numbers[vertex.fix().index()].get_or_insert_with(|| {
                nodes.push([vertex.position().x, vertex.position().y]);
                nodes.len() - 1
            }));
        }
    }
    require(!cells.is_empty(), "an outline must enclose an area")?;
    Ok((nodes, cells))
}
