//! The contestants. The first is the reference that the others must agree with.

mod race;
mod summary;

fn main() {
    race::run(&[
        peer_hand::PEER,
        peer_lalr::PEER,
        peer_lalr_logos::PEER,
        peer_lalrpop::PEER,
        peer_lalrpop_logos::PEER,
        peer_lrpar::PEER,
        peer_pomelo::PEER,
        peer_winnow::PEER,
    ]);
}
