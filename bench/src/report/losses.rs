//! Every measured ratio under 1, gathered by the kind of work.

use crate::measure::results::Row;
use crate::plane::race::Plane;
use crate::report::heat_map;

pub struct Loss {
    pub work: String,
    pub peer: String,
    /// The least and the most bits, where the work has a size.
    pub bits: Option<[u32; 2]>,
    pub worst: f64,
}

/// The worst comes first.
pub fn gather(plane: &Plane, rows: &[Row]) -> Vec<Loss> {
    let names: Vec<_> = heat_map::row_names().collect();
    let cells = plane.cells.iter().map(|timed| Loss {
        work: names[heat_map::place(timed.cell).0].clone(),
        peer: "GMP".into(),
        bits: Some([timed.cell.bits; 2]),
        worst: timed.ratio(),
    });
    // A peer that covers only a part of the range has done other work.
    let is_race = |row: &&Row| !row.is_against_ourselves() && !row.peer.contains(", only ");
    let rows = rows.iter().filter(is_race).map(|row| Loss {
        work: row.title(),
        peer: row.peer.clone(),
        bits: row.bits.map(|bits| [bits; 2]),
        worst: row.ratio(),
    });
    // A ratio that would be printed as 1.00 is a tie.
    merged(cells.chain(rows).filter(|loss| loss.worst < 0.995).collect())
}

fn merged(mut all: Vec<Loss>) -> Vec<Loss> {
    all.sort_by(|a, b| a.worst.total_cmp(&b.worst));
    let mut kinds = Vec::<Loss>::new();
    for loss in all {
        match kinds.iter_mut().find(|kind| (&kind.work, &kind.peer) == (&loss.work, &loss.peer)) {
            Some(kind) => {
                kind.bits = kind.bits.zip(loss.bits).map(|(a, b)| [a[0].min(b[0]), a[1].max(b[1])]);
            }
            None => kinds.push(loss),
        }
    }
    kinds
}

#[test]
fn losses_of_one_kind_give_their_range_and_their_worst_ratio() {
    let loss = |work: &str, bits, worst| Loss {
        work: work.into(),
        peer: "GMP".into(),
        bits: Some([bits; 2]),
        worst,
    };
    let kinds = merged(vec![
        loss("a", 900, 0.9),
        loss("b", 70, 0.8),
        loss("a", 300, 0.7),
        loss("a", 100, 0.8),
    ]);
    let found: Vec<_> = kinds.iter().map(|kind| (&*kind.work, kind.bits, kind.worst)).collect();
    assert_eq!(found, [("a", Some([100, 900]), 0.7), ("b", Some([70, 70]), 0.8)]);
}
