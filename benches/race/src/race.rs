//! Checks that the peers agree, then times them in interleaved rounds.

use crate::summary::{self, Rate};
use common::{Peer, inputs};
use std::hint::black_box;
use std::path::Path;
use std::time::{Duration, Instant};

const USAGE: &str = "usage: race [--rounds N] [--peers A,B] [--workloads A,B] [--chart OUT.svg] [FILE.json|FILE.lua ...]";
const SEED: u64 = 1;
const SIZE: usize = 2_000_000;
/// How long one peer runs before the next one gets its turn.
const TURN: Duration = Duration::from_millis(30);

#[derive(Clone, Copy)]
enum Kind {
    Json,
    Expr,
    Lua,
    TinyFresh,
    TinyReused,
}

impl Kind {
    /// Under which heading the summary has it.
    fn language(self) -> Option<&'static str> {
        match self {
            Self::Json => Some("JSON"),
            Self::Expr => Some("Expressions"),
            Self::Lua => Some("Lua"),
            Self::TinyFresh | Self::TinyReused => None,
        }
    }
}

struct Workload {
    name: String,
    kind: Kind,
    text: &'static str,
}

pub fn run(all: &[Peer]) {
    // Freeing a big block raises glibc's trim threshold. Otherwise whether each parse pays for
    // fresh pages depends on the heap's layout, which moves some results by more than half.
    drop(black_box(vec![0u8; 30 << 20]));

    let workload = |name: &str, kind, text| Workload { name: name.into(), kind, text };
    let mut workloads = vec![
        workload("json", Kind::Json, &*inputs::json(SEED, SIZE).leak()),
        workload("expr", Kind::Expr, inputs::expr(SEED, SIZE).leak()),
        workload("lua", Kind::Lua, common::lua::program(SEED, SIZE).leak()),
        workload("tiny-fresh", Kind::TinyFresh, inputs::TINY),
        workload("tiny-reused", Kind::TinyReused, inputs::TINY),
    ];
    let (mut rounds, mut only_peers, mut only_workloads, mut chart) = (11, None, None, None);
    let mut args = std::env::args().skip(1);
    while let Some(arg) = args.next() {
        match arg.as_str() {
            "--rounds" => rounds = args.next().and_then(|n| n.parse().ok()).expect(USAGE),
            "--peers" => only_peers = Some(args.next().expect(USAGE)),
            "--workloads" => only_workloads = Some(args.next().expect(USAGE)),
            "--chart" => chart = Some(args.next().expect(USAGE)),
            path => {
                let text = std::fs::read_to_string(path).expect(USAGE);
                let name = Path::new(path).file_stem().expect(USAGE).to_string_lossy();
                let kind = if path.ends_with(".lua") { Kind::Lua } else { Kind::Json };
                workloads.push(workload(&name, kind, text.leak()));
            }
        }
    }
    assert!(rounds > 0, "{USAGE}");
    let chosen = |list: &Option<String>, name: &str| {
        list.as_ref().is_none_or(|list| list.split(',').any(|item| item == name))
    };
    let peers: Vec<_> = all.iter().filter(|peer| chosen(&only_peers, peer.name)).collect();
    workloads.retain(|workload| chosen(&only_workloads, &workload.name));

    for peer in &peers {
        check(peer, all, &workloads);
    }
    println!(
        "# workload, peer, MB/s (best round), MB/s (median), ns per parse (best), lalr / peer"
    );
    let mut rates = Vec::new();
    for workload in &workloads {
        let mut peers = peers.clone();
        peers.retain(|peer| peer.lua.is_some() || !matches!(workload.kind, Kind::Lua));
        let mut times = vec![Vec::new(); peers.len()];
        for round in 0..rounds {
            for offset in 0..peers.len() {
                let i = (round + offset) % peers.len();
                times[i].push(turn(peers[i], workload));
            }
        }
        times.iter_mut().for_each(|times| times.sort_by(f64::total_cmp));
        let ours =
            peers.iter().position(|peer| peer.name == "lalr").map_or(f64::NAN, |i| times[i][0]);
        for (peer, times) in peers.iter().zip(&times) {
            let rate = |seconds: f64| workload.text.len() as f64 / seconds / 1e6;
            let (best, median, ns) = (rate(times[0]), rate(times[rounds / 2]), times[0] * 1e9);
            rates.extend(workload.kind.language().map(|language| Rate {
                language,
                peer: peer.name,
                megabytes_per_second: best,
            }));
            let (workload, peer, ratio) = (&workload.name, peer.name, times[0] / ours);
            println!("{workload:13} {peer:14} {best:8.2} {median:8.2} {ns:11.0} {ratio:8.2}");
        }
    }
    let means = summary::means(&rates);
    summary::print(&means);
    if let Some(path) = chart {
        std::fs::write(path, summary::chart(&means)).expect("the chart can be written");
    }
}

fn check(peer: &Peer, all: &[Peer], workloads: &[Workload]) {
    let (name, reference) = (peer.name, all[0]);
    let lua = |text| {
        let mut trees = all.iter().filter_map(|other| other.lua).map(|parse| parse(text));
        peer.lua.is_none_or(|parse| {
            parse(text).is_some_and(|tree| trees.all(|t| t.as_ref() == Some(&tree)))
        })
    };
    let json = |text| (peer.json)(text).is_some_and(|v| Some(v) == (reference.json)(text));
    let mut reused = (peer.expr_reused)();
    let mut expr = |text| {
        let want = (reference.expr)(text);
        want.is_some() && (peer.expr)(text) == want && reused(text) == want
    };
    for text in inputs::BAD_JSON {
        assert!((peer.json)(text).is_none(), "{name} accepts {text:?}");
    }
    for text in inputs::BAD_EXPR {
        assert!((peer.expr)(text).is_none(), "{name} accepts {text:?}");
    }
    for text in inputs::GOOD_JSON {
        assert!(json(text), "{name} is wrong on {text:?}");
    }
    for text in inputs::GOOD_EXPR {
        assert!(expr(text), "{name} is wrong on {text:?}");
    }
    for Workload { name: workload, kind, text } in workloads {
        let agrees = match kind {
            Kind::Json => json(text),
            Kind::Lua => lua(text),
            _ => expr(text),
        };
        assert!(agrees, "{name} is wrong on {workload}");
    }
}

/// Seconds per parse in one turn.
fn turn(peer: &Peer, &Workload { kind, text, .. }: &Workload) -> f64 {
    match kind {
        Kind::Json => fastest(1, || (peer.json)(black_box(text))),
        Kind::Expr => fastest(1, || (peer.expr)(black_box(text))),
        Kind::Lua => fastest(1, || peer.lua.map(|parse| parse(black_box(text)))),
        Kind::TinyFresh => fastest(100, || (peer.expr)(black_box(text))),
        Kind::TinyReused => {
            let mut parse = (peer.expr_reused)();
            fastest(100, || parse(black_box(text)))
        }
    }
}

/// Times batches of calls, at least two so that one inherits this peer's own heap and caches.
/// The last result of a batch is dropped off the clock.
fn fastest<T>(batch: u32, mut parse: impl FnMut() -> T) -> f64 {
    let (begin, mut best, mut batches) = (Instant::now(), Duration::MAX, 0);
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
