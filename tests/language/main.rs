//! Every spelling of the grammar language, through the real macro.

mod any_rust;
mod conditions;
mod contextual;
mod errors;
mod fast_path;
mod folding;
mod generics;
mod hints;
mod hygiene;
mod layout;
mod lexer;
mod lookahead;
mod marks;
mod messages;
mod own_lexer;
mod patterns;
mod precedence;
mod recovery;
mod rules;
mod same_errors;
mod scale;
mod spans;

/// The expected tokens, as a message names them.
fn expected<E>(error: &lalr::Error<E>) -> String {
    error.expected().iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}
