//! Rainflow counting by the three-point rule, and the record that a train of axles leaves.

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("point {0} of the record is not a finite number")]
    NotFinite(usize),
    #[error("an influence line needs two or more finite points, in order of position")]
    BadLine,
    #[error("each axle needs a finite load and position")]
    BadAxles,
    #[error("axles times points of the influence line exceed {MOST_EVENTS}; use fewer points")]
    TooLarge,
}

const MOST_EVENTS: usize = 20_000_000;

/// Cycles in the order in which they close. A count is 1 or 0.5.
#[derive(Debug, Default)]
pub struct Cycles {
    pub ranges: Vec<f64>,
    pub means: Vec<f64>,
    pub counts: Vec<f64>,
}

impl Cycles {
    fn push(&mut self, from: f64, to: f64, count: f64) {
        self.ranges.push((to - from).abs());
        self.means.push(0.5 * (from + to));
        self.counts.push(count);
    }
}

/// Counts a record. A `repeating` one is read from its maximum round to its maximum, which leaves
/// whole cycles only.
pub fn count(record: &[f64], repeating: bool) -> Result<Cycles, Error> {
    if let Some(index) = record.iter().position(|value| !value.is_finite()) {
        return Err(Error::NotFinite(index));
    }
    let Some(&first) = record.first() else {
        return Ok(Cycles::default());
    };
    let mut counter = Counter {
        repeating,
        ..Counter::default()
    };
    if repeating {
        let higher = |top: usize, at: usize| if record[at] > record[top] { at } else { top };
        let top = (0..record.len()).fold(0, higher);
        counter.last = record[top];
        counter.read(&record[top..]);
        counter.read(&record[..=top]);
    } else {
        counter.last = first;
        counter.read(record);
    }
    Ok(counter.finish())
}

#[derive(Default)]
struct Counter {
    repeating: bool,
    last: f64,
    /// The sign of the last change; zero until there is one, so the first point counts as a reversal.
    direction: i8,
    open: Vec<f64>,
    cycles: Cycles,
}

impl Counter {
    fn read(&mut self, record: &[f64]) {
        let mut reversals = [0.0; 1024];
        for block in record.chunks(reversals.len()) {
            // Without branches, which noise would mispredict at every other point.
            let (mut found, mut last, mut direction) = (0, self.last, self.direction);
            for &value in block {
                let sign = i8::from(value > last) - i8::from(value < last);
                let turned = (sign != 0) & (sign != direction);
                reversals[found] = last;
                found += usize::from(turned);
                direction += (sign - direction) * i8::from(turned);
                last = value;
            }
            (self.last, self.direction) = (last, direction);
            reversals[..found].iter().for_each(|&x| self.turn(x));
        }
    }

    fn turn(&mut self, newest: f64) {
        while let [.., older, old] = self.open[..] {
            if (newest - old).abs() < (old - older).abs() {
                break;
            }
            if self.open.len() == 2 && !self.repeating {
                self.cycles.push(older, old, 0.5);
                self.open.swap_remove(0);
            } else {
                self.cycles.push(older, old, 1.0);
                self.open.truncate(self.open.len() - 2);
            }
        }
        self.open.push(newest);
    }

    fn finish(mut self) -> Cycles {
        self.turn(self.last);
        for pair in self.open.windows(2) {
            self.cycles.push(pair[0], pair[1], 0.5);
        }
        self.cycles
    }
}

/// The effect of axles `[distance behind the front, load]` that cross a piecewise linear influence
/// line `[x, ordinate]`, zero outside, as `[position of the front, effect]`.
///
/// It is exact: there is a point wherever an axle meets a vertex, and two where the effect jumps.
pub fn crossing(line: &[[f64; 2]], axles: &[[f64; 2]]) -> Result<Vec<[f64; 2]>, Error> {
    let finite = |points: &[[f64; 2]]| points.as_flattened().iter().all(|x| x.is_finite());
    if line.len() < 2 || !finite(line) || line.windows(2).any(|pair| pair[1][0] < pair[0][0]) {
        return Err(Error::BadLine);
    }
    if axles.is_empty() || !finite(axles) {
        return Err(Error::BadAxles);
    }
    if line.len().saturating_mul(axles.len()) > MOST_EVENTS {
        return Err(Error::TooLarge);
    }
    let last = line.len() - 1;
    let together = 1e-9 * (line[last][0] - line[0][0]);
    // At each vertex: the jump of the ordinate, and the change of its slope.
    let mut changes = vec![[0.0; 2]; line.len()];
    (changes[0][0], changes[last][0]) = (line[0][1], -line[last][1]);
    for (i, pair) in line.windows(2).enumerate() {
        let (run, rise) = (pair[1][0] - pair[0][0], pair[1][1] - pair[0][1]);
        if run <= together {
            changes[i][0] += rise;
        } else {
            changes[i][1] += rise / run;
            changes[i + 1][1] -= rise / run;
        }
    }
    let mut events = Vec::with_capacity(line.len() * axles.len());
    for [behind, load] in axles {
        let met = line.iter().zip(&changes);
        events.extend(met.map(|([x, _], [jump, kink])| [x + behind, load * jump, load * kink]));
    }
    events.sort_by(|a, b| a[0].total_cmp(&b[0]));

    let (mut at, mut effect, mut slope) = (events[0][0], 0.0, 0.0);
    let mut record = Vec::with_capacity(events.len());
    // Events that only rounding separates are taken as one, or their order would make a spike.
    for group in events.chunk_by(|a, b| b[0] - a[0] <= together) {
        let position = group[0][0];
        record.push([position, effect + slope * (position - at)]);
        for [x, jump, kink] in group {
            effect += slope * (x - at) + jump;
            (at, slope) = (*x, slope + kink);
        }
        if group.iter().any(|event| event[1] != 0.0) {
            record.push([position, effect]);
        }
    }
    let end = record.len() - 1;
    record[end][1] = 0.0;
    Ok(record)
}
