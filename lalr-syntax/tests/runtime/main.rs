//! The run time against independent judges, on seeded random grammars that are given as text.
//!
//! `LALR_SEEDS=20` runs each test on twenty times as many grammars.

mod earley;
mod growth;
mod judge;
mod lexer_errors;
mod methods;
mod model;
mod product;
mod random;
mod trial;
mod verdicts;

/// A generator for each of so many seeds.
fn seeds(count: u64) -> impl Iterator<Item = fastrand::Rng> {
    let times = std::env::var("LALR_SEEDS").map_or(1, |times| times.parse().unwrap());
    (0..count * times).map(fastrand::Rng::with_seed)
}
