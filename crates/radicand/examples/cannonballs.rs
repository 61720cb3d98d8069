//! Which square pyramids of up to three million layers hold a square number of cannonballs?
//!
//! `cargo run --release -p radicand --example cannonballs`

fn main() {
    let add_layer = |total: &mut u64, layer: u64| {
        *total += layer * layer;
        Some(*total)
    };
    let pyramids: Vec<u64> = (1..=3_000_000).scan(0, add_layer).collect();
    let mut sides = vec![None; pyramids.len()];
    radicand::batch::exact_sqrt(&pyramids, &mut sides);
    for (layers, (balls, side)) in (1..).zip(pyramids.iter().zip(sides)) {
        if let Some(side) = side {
            println!("height {layers}: {balls} = {side}^2");
        }
    }
}
