//! The contestants. The first peer is the reference that the others must agree with.

mod check;
mod memory;
mod race;
mod summary;
mod workload;

fn main() {
    let peers = [
        peer_hand::PEER,
        peer_lalr::PEER,
        peer_lalr::RECOVERING,
        peer_lalr_logos::PEER,
        peer_lalrpop::PEER,
        peer_lalrpop_logos::PEER,
        peer_lrpar::PEER,
        peer_pomelo::PEER,
        peer_winnow::PEER,
    ];
    let specialists =
        [peer_examples::TOML, peer_toml::PEER, peer_examples::PYTHON, peer_ruff::PEER];
    race::run(&peers, &specialists);
}
