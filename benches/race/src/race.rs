//! Checks that the contestants agree, then times them in interleaved rounds.

use crate::summary::{self, Rate};
use crate::workload::{self, Kind, Workload};
use crate::{check, memory};
use common::{Peer, Specialist};
use std::hint::black_box;
use std::path::PathBuf;
use std::time::{Duration, Instant};

const USAGE: &str = "usage: race [--rounds N] [--peers A,B] [--workloads A,B] [--chart OUT.svg] \
                     [FILE.json|FILE.lua|FILE.toml|FILE.py|FOLDER ...]";
/// How long one contestant runs before the next one gets its turn.
const TURN: Duration = Duration::from_millis(30);
/// The contestant that the others' figures are divided by.
const OURS: &str = "lalr";

#[derive(Default)]
struct Options {
    rounds: Option<usize>,
    peers: Option<String>,
    workloads: Option<String>,
    chart: Option<String>,
    memory_of: Option<String>,
    paths: Vec<PathBuf>,
}

/// A contestant on one workload.
struct Entrant<'a> {
    name: &'static str,
    /// Takes one turn, and gives the seconds for each text of the workload.
    turn: Box<dyn Fn() -> Vec<f64> + 'a>,
}

/// Seconds for a whole workload.
struct Timing {
    /// The sum of each text's best time. A whole pass over many texts is seldom undisturbed.
    best: f64,
    median: f64,
}

impl Timing {
    fn of(turns: &[Vec<f64>]) -> Self {
        let best_of_text =
            |text: usize| turns.iter().map(|turn| turn[text]).fold(f64::MAX, f64::min);
        let mut totals: Vec<f64> = turns.iter().map(|turn| turn.iter().sum()).collect();
        totals.sort_by(f64::total_cmp);
        Self { best: (0..turns[0].len()).map(best_of_text).sum(), median: totals[totals.len() / 2] }
    }
}

fn options() -> Options {
    let mut options = Options::default();
    let mut args = std::env::args().skip(1);
    while let Some(arg) = args.next() {
        let mut value = || args.next().expect(USAGE);
        match arg.as_str() {
            "--rounds" => {
                options.rounds = Some(value().parse().ok().filter(|&n| n > 0).expect(USAGE))
            }
            "--peers" => options.peers = Some(value()),
            "--workloads" => options.workloads = Some(value()),
            "--chart" => options.chart = Some(value()),
            memory::OPTION => options.memory_of = Some(value()),
            path => options.paths.push(path.into()),
        }
    }
    options
}

fn is_chosen(list: &Option<String>, name: &str) -> bool {
    list.as_ref().is_none_or(|list| list.split(',').any(|item| item == name))
}

pub fn run(all: &[Peer], specialists: &[Specialist]) {
    let options = options();
    let mut named: Vec<_> =
        options.paths.iter().map(|path| workload::read(path).expect(USAGE)).collect();
    let specialists_for = |kind| -> Vec<_> {
        let fits = |one: &&Specialist| {
            Kind::Real(one.language) == kind && is_chosen(&options.peers, one.name)
        };
        specialists.iter().filter(fits).collect()
    };
    if let Some(name) = &options.memory_of {
        let contestant = specialists_for(named[0].kind).into_iter().find(|one| one.name == name);
        return memory::print_own(contestant.expect(USAGE), &named[0]);
    }
    // Freeing a big block raises glibc's trim threshold. Otherwise whether each parse pays for
    // fresh pages depends on the heap's layout, which moves some results by more than half.
    drop(black_box(vec![0u8; 30 << 20]));

    println!("# workload, peer, files, files refused, MB that all trees take");
    for (workload, path) in named.iter_mut().zip(&options.paths) {
        let contestants = specialists_for(workload.kind);
        let files = workload.texts.len();
        for (one, refused) in
            contestants.iter().zip(workload::keep_accepted(workload, &contestants))
        {
            let megabytes = memory::measure(one, path).unwrap_or(f64::NAN);
            println!("{:13} {:14} {files:8} {refused:8} {megabytes:11.1}", workload.name, one.name);
        }
    }
    let mut workloads = workload::generated();
    workloads.append(&mut named);
    workloads.retain(|workload| is_chosen(&options.workloads, &workload.name));
    let peers: Vec<_> = all.iter().filter(|peer| is_chosen(&options.peers, peer.name)).collect();
    for peer in &peers {
        check::check(peer, all, &workloads);
    }

    println!("# workload, peer, MB/s (best), MB/s (median), ns per parse (best), lalr / peer");
    let mut rates = Vec::new();
    for workload in &workloads {
        let general = peers.iter().filter_map(|peer| peer_entrant(peer, workload));
        let special =
            specialists_for(workload.kind).into_iter().map(|one| specialist_entrant(one, workload));
        let entrants: Vec<_> = general.chain(special).collect();
        rates.extend(race(workload, &entrants, options.rounds.unwrap_or(11)));
    }
    let means = summary::means(&rates);
    summary::print(&means);
    if let Some(path) = options.chart {
        std::fs::write(path, summary::chart(&means)).expect("the chart can be written");
    }
}

/// Prints a line for each entrant, and returns those that belong in the summary.
fn race(workload: &Workload, entrants: &[Entrant], rounds: usize) -> Vec<Rate> {
    let mut times = vec![Vec::new(); entrants.len()];
    for round in 0..rounds {
        for offset in 0..entrants.len() {
            let index = (round + offset) % entrants.len();
            times[index].push((entrants[index].turn)());
        }
    }
    let timings: Vec<_> = times.iter().map(|turns| Timing::of(turns)).collect();
    let ours = entrants.iter().position(|entrant| entrant.name == OURS);
    let ours = ours.map_or(f64::NAN, |index| timings[index].best);
    let rate = |seconds: f64| workload.bytes() as f64 / seconds / 1e6;
    let mut rates = Vec::new();
    for (&Entrant { name: peer, .. }, timing) in entrants.iter().zip(&timings) {
        let best = rate(timing.best);
        let median = rate(timing.median);
        let nanoseconds = timing.best * 1e9 / workload.texts.len() as f64;
        let ratio = timing.best / ours;
        println!(
            "{:13} {peer:14} {best:8.2} {median:8.2} {nanoseconds:11.0} {ratio:8.2}",
            workload.name
        );
        if let Some(language) = workload.kind.language() {
            rates.push(Rate { language, peer, megabytes_per_second: best });
        }
    }
    rates
}

/// `None` if the peer has no grammar for the workload.
fn peer_entrant<'a>(peer: &'a Peer, workload: &Workload) -> Option<Entrant<'a>> {
    let text = *workload.texts.first()?;
    let turn: Box<dyn Fn() -> f64> = match workload.kind {
        Kind::Lua => {
            let parse = peer.lua?;
            Box::new(move || fastest(1, || parse(black_box(text))))
        }
        // Only the Lua grammar has a method that recovers.
        _ if peer.name == peer_lalr::RECOVERING.name => return None,
        Kind::Real(_) => return None,
        Kind::Json => Box::new(move || fastest(1, || (peer.json)(black_box(text)))),
        Kind::Expr => Box::new(move || fastest(1, || (peer.expr)(black_box(text)))),
        Kind::TinyFresh => Box::new(move || fastest(100, || (peer.expr)(black_box(text)))),
        Kind::TinyReused => Box::new(move || {
            let mut parse = (peer.expr_reused)();
            fastest(100, || parse(black_box(text)))
        }),
    };
    Some(Entrant { name: peer.name, turn: Box::new(move || vec![turn()]) })
}

/// Each tree is dropped off the clock, before the next text is parsed.
fn specialist_entrant<'a>(contestant: &'a Specialist, workload: &'a Workload) -> Entrant<'a> {
    let seconds = |text: &&'static str| {
        let start = Instant::now();
        let tree = black_box((contestant.parse)(black_box(text)));
        let elapsed = start.elapsed();
        drop(tree);
        elapsed.as_secs_f64()
    };
    let turn = move || {
        let begin = Instant::now();
        let mut best: Vec<f64> = workload.texts.iter().map(seconds).collect();
        while begin.elapsed() < TURN {
            for (best, text) in best.iter_mut().zip(&workload.texts) {
                *best = best.min(seconds(text));
            }
        }
        best
    };
    Entrant { name: contestant.name, turn: Box::new(turn) }
}

/// Times batches of calls, at least two so that one inherits this peer's own heap and caches.
/// The last result of a batch is dropped off the clock.
fn fastest<T>(batch: u32, mut parse: impl FnMut() -> T) -> f64 {
    let begin = Instant::now();
    let mut best = Duration::MAX;
    let mut batches = 0;
    while batches < 2 || begin.elapsed() < TURN {
        let start = Instant::now();
        for _ in 1..batch {
            black_box(parse());
        }
        let last = black_box(parse());
        best = best.min(start.elapsed());
        drop(last);
        batches += 1;
    }
    best.as_secs_f64() / f64::from(batch)
}
