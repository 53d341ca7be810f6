//! The advice for `("\n" | EOF)`, which is what `layout` is for.

use crate::Extent;
use crate::ast::{Form, Part, Symbol, Tree};
use lalr_core::fix::{Edit, Placing};

pub(super) fn is_end_of_input(name: &str) -> bool {
    ["EOF", "EOI"].contains(&&*name.to_uppercase())
}

fn is_line_end(symbol: &Symbol) -> bool {
    matches!(&symbol.form, Form::Literal(text) if text == "\n" || text == "\r\n")
}

fn is_end(symbol: &Symbol) -> bool {
    matches!(&symbol.form, Form::Name(name, _) if is_end_of_input(name))
}

/// The edits that declare `NEWLINE` and use it for every line end, if the end of the input is only
/// ever named beside one.
pub(super) fn layout_edits(tree: &Tree) -> Option<Vec<Edit<Extent>>> {
    let mut edits = vec![tree.outline.declaration("layout NEWLINE;")?];
    // How many symbols are still to come that an edit has covered already.
    let mut covered = 0;
    let mut has_stray_end = tree.layout.is_some();
    let is_either = |parts: &Vec<Part>| matches!(&parts[..], [only] if is_line_end(&only.symbol) || is_end(&only.symbol));
    for rule in &tree.rules {
        rule.walk(&mut |symbol| match &symbol.form {
            _ if covered > 0 => covered -= 1,
            Form::Group(branches) if branches.len() > 1 && branches.iter().all(is_either) => {
                covered = branches.len();
                edits.push(Placing::Instead.edit(symbol.extent, "NEWLINE"));
            }
            _ if is_line_end(symbol) => edits.push(Placing::Instead.edit(symbol.extent, "NEWLINE")),
            _ => has_stray_end |= is_end(symbol),
        });
    }
    (!has_stray_end).then_some(edits)
}
