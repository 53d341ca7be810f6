//! Holds a peer against the reference, before it is timed.

use crate::workload::{Kind, Workload};
use common::{Peer, inputs};

pub fn check(peer: &Peer, all: &[Peer], workloads: &[Workload]) {
    let name = peer.name;
    let reference = all[0];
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
    for workload in workloads {
        let agrees = workload.texts.iter().all(|&text| match workload.kind {
            Kind::Json => json(text),
            Kind::Lua => lua(text),
            Kind::Expr | Kind::TinyFresh | Kind::TinyReused => expr(text),
            Kind::Real(_) => true,
        });
        assert!(agrees, "{name} is wrong on {}", workload.name);
    }
}
