//! The warning for a missing comma that leaves a valid grammar:
//!
//! ```text
//! rule e -> u32 {
//!     one
//!     "[" n:e "]" => n + 1,
//! }
//! ```
//!
//! Long alternatives are broken over lines too. So the first line must also be a whole alternative
//! of the rule's type, whose value the action then throws away.

use crate::Report;
use crate::ast::{Alternative, Form, Part, Rule, Tree};
use lalr_core::fix::Placing;
use proc_macro2::Span;

/// The line and the column at which a token begins.
pub type Position = fn(Span) -> (usize, usize);

pub(crate) fn report_missing(tree: &Tree, position: Position, reports: &mut Vec<Report>) {
    for rule in tree.rules.iter().filter(|rule| !rule.lints.quiet) {
        for alternative in rule.alternatives.iter().filter(|alternative| !alternative.lints.quiet) {
            let Some(line) = first_line(alternative, position) else { continue };
            if line.iter().filter(|part| has_type_of(tree, rule, part)).count() != 1 {
                continue;
            }
            let last = line[line.len() - 1].symbol.extent;
            let warning = Report::warning(last, "a `,` may be missing after this")
                .note("the next line continues the same alternative, whose action does not use this value");
            let help = "end the line with `,`; if one alternative is meant, indent its second line";
            reports.push(warning.guess(help, vec![Placing::After.edit(last, ",")]));
        }
    }
}

/// The symbols of the first line, if they have no bindings and the next line begins under them.
fn first_line(alternative: &Alternative, position: Position) -> Option<&[Part]> {
    let parts = &alternative.parts;
    let unbound = parts.iter().take_while(|part| part.binding.is_none()).count();
    if alternative.action.is_none() || alternative.span_binding.is_some() || unbound == 0 {
        return None;
    }
    let (line, column) = position(parts[0].start());
    let next = parts.iter().take(unbound + 1).position(|part| position(part.start()).0 != line)?;
    (position(parts[next].start()).1 == column).then(|| &parts[..next])
}

fn has_type_of(tree: &Tree, rule: &Rule, part: &Part) -> bool {
    let Form::Name(name, _) = &part.symbol.form else { return false };
    let used = tree.rules.iter().find(|used| used.name == *name);
    used.is_some_and(|used| used.ty == rule.ty) && rule.ty.as_ref().is_some_and(|ty| !ty.is_unit())
}
