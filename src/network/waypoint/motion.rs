//! How the nodes walk, and how they are spread in the long run.

use crate::network::plane::{self, Point};
use crate::random::Stream;
use std::f64::consts::SQRT_2;
use std::sync::LazyLock;

/// Nodes that walk at one speed to a uniform goal, and then straight on to the next.
#[derive(Clone, Debug)]
pub struct Crowd {
    pub positions: Vec<Point>,
    goals: Vec<Point>,
    stream: Stream,
}

impl Crowd {
    /// At a random moment a node is on a leg chosen in proportion to its length, anywhere along it.
    pub fn stationary(nodes: usize, seed: u64) -> Self {
        let mut stream = Stream::new(seed);
        let mut place = || loop {
            let (from, goal) = (Point::uniform(&mut stream), Point::uniform(&mut stream));
            if stream.unit() * SQRT_2 < from.distance(goal) {
                return (from.toward(goal, stream.unit()), goal);
            }
        };
        let (positions, goals) = (0..nodes).map(|_| place()).unzip();
        Self { positions, goals, stream }
    }

    pub fn walk(&mut self, stride: f64) {
        for (position, goal) in self.positions.iter_mut().zip(&mut self.goals) {
            let mut left = stride;
            loop {
                let distance = position.distance(*goal);
                if left < distance {
                    *position = position.toward(*goal, left / distance);
                    break;
                }
                left -= distance;
                *position = std::mem::replace(goal, Point::uniform(&mut self.stream));
            }
        }
    }
}

/// The stationary density is tabulated on a square of this many cells a side.
const SIDE: usize = 32;

/// The radio range within which two nodes of a stationary crowd lie with probability `share`.
pub fn range_for(share: f64) -> f64 {
    static OVERLAPS: LazyLock<Vec<Vec<f64>>> = LazyLock::new(overlaps);
    plane::range_for(share, |x, y| {
        let (x, y) = (x * SIDE as f64, y * SIDE as f64);
        let mix = |low: f64, high: f64, at: f64| low + at.fract() * (high - low);
        let along = |row: &[f64]| mix(row[x as usize], row[x as usize + 1], x);
        mix(along(&OVERLAPS[y as usize]), along(&OVERLAPS[y as usize + 1]), y)
    })
}

/// The density times itself shifted by whole cells, summed over the square, for each shift.
fn overlaps() -> Vec<Vec<f64>> {
    let directions = plane::quadrant(16);
    let centre = |cell: usize| (cell as f64 + 0.5) / SIDE as f64;
    let table: Vec<f64> = (0..SIDE * SIDE)
        .map(|cell| density(centre(cell % SIDE), centre(cell / SIDE), &directions))
        .collect();
    let overlap = |right: usize, up: usize| {
        (0..SIDE - up)
            .flat_map(|row| row * SIDE..(row + 1) * SIDE - right)
            .map(|cell| table[cell] * table[cell + up * SIDE + right])
            .sum()
    };
    (0..=SIDE).map(|up| (0..=SIDE).map(|right| overlap(right, up)).collect()).collect()
}

/// Up to a constant factor. Along a line on which the border is a ahead and b behind, the legs
/// through the point weigh a·b·(a + b).
fn density(x: f64, y: f64, directions: &[(f64, f64)]) -> f64 {
    let mut sum = 0.0;
    for &(sin, cos) in directions {
        for x in [x, 1.0 - x] {
            let ahead = ((1.0 - x) / cos).min((1.0 - y) / sin);
            let behind = (x / cos).min(y / sin);
            sum += ahead * behind * (ahead + behind);
        }
    }
    sum
}
