//! Split machines against canonical ones.

use crate::support::definition::{canonical_parse, is_lr};
use crate::support::parser::Parser;
use crate::support::random::{Family, acyclic, grammars, strings, with_precedence};
use crate::support::{alphabet, analyse, has_parser, show};
use lalr_core::reference::Canonical;

#[test]
fn the_verdict_is_that_of_canonical_lr() {
    for (k, count, least_needing) in [(1, 3_000, 300), (2, 1_500, 300), (3, 500, 100)] {
        let mut needing = 0;
        for grammar in grammars(Family::Crossed, 4)
            .take(count)
            .chain(grammars(Family::Plain, 5).take(count / 5))
        {
            let (analysis, is_lr_k) = (analyse(&grammar, k, true), is_lr(&grammar, k, false));
            assert_eq!(
                analysis.decisions.conflicts.is_empty(),
                is_lr_k,
                "k = {k} on {}",
                show(&grammar)
            );
            if is_lr(&grammar, 1, true) {
                assert_eq!(analysis.split_states(), 0, "{}", show(&grammar));
            }
            needing += usize::from(is_lr_k && !is_lr(&grammar, k, true));
        }
        assert!(needing >= least_needing, "only {needing} needed splitting at k = {k}");
    }
}

#[test]
fn with_precedence_the_parser_does_what_the_canonical_one_does() {
    let rng = &mut fastrand::Rng::with_seed(6);
    let mut merging_mattered = 0;
    for grammar in
        acyclic(Family::Plain, 7).take(1_500).chain(acyclic(Family::Crossed, 8).take(500))
    {
        let grammar = with_precedence(&grammar, rng);
        let (split, merged) = (analyse(&grammar, 1, true), analyse(&grammar, 1, false));
        if !has_parser(&grammar, &split) {
            continue;
        }
        let canonical = Canonical::new(&grammar, 1).unwrap();
        let [split, merged] =
            [split, merged].map(|analysis| Parser::new(&grammar, &analysis, rng.bool()));
        let mut differs = false;
        for input in strings(&alphabet(&grammar), 5, |_| true) {
            let expected = canonical_parse(&grammar, &canonical, &input);
            assert_eq!(
                split.parse(&input).ok().map(|trace| trace.reductions),
                expected,
                "{input:?} in {grammar:?}"
            );
            differs |= merged.parse(&input).is_ok() != expected.is_some();
        }
        merging_mattered += usize::from(differs);
    }
    assert!(merging_mattered >= 100, "{merging_mattered}");
}
