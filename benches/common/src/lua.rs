//! The Lua example's syntax tree and lexical helpers, and a seeded program to parse.

#[path = "../../../examples/lua/ast.rs"]
pub mod ast;
#[path = "../../../examples/lua/lexical.rs"]
pub mod lexical;

use crate::inputs::{Rng, WORDS};

pub type Chunk<'a> = (ast::Block<'a>, ast::Exprs<'a>);

/// Templates: `B` is a block, `E` an expression, `V` a variable, `N` a name and `D` digits. Those
/// before the count do not nest, and repeats make a template more frequent.
#[rustfmt::skip]
const STATEMENTS: (usize, &[&str]) = (12, &[
    "local N = E", "local N = E", "local N, N = E, E", "V = E", "V = E", "V, V = E, E", "V(E)",
    "V(E, E)", "V:N(E)", "V:N()", "-- N N N N N", "local N",
    "if E thenBend", "if E thenBend", "if E thenBelseif E thenBelseBend", "while E doBend",
    "for N = D, E doBend", "for N, N in N(V) doBend", "local function N(N, N)Bend",
    "function N.N(N, ...)Bend", "repeatBuntil E",
]);
#[rustfmt::skip]
const EXPRESSIONS: (usize, &[&str]) = (12, &[
    "V", "V", "V", "V", "V", "D", "D", "D.D", "\"N\"", "'N N\\n'", "nil", "true",
    "V(E)", "V:N(E, E)", "V[E]", "E + E", "E * E", "E == E", "E and E", "E or E", "E .. E", "E < E",
    "not E", "#V", "(E - E)", "{}", "{ N = E, N = E }", "{ E, E, E }",
]);
const VARIABLES: &[&str] = &["N", "N", "N", "N.N", "N.N", "N.N.N"];

pub fn program(seed: u64, size: usize) -> String {
    let mut writer = Writer { rng: Rng(seed), out: String::new() };
    while writer.out.len() < size {
        writer.write("function N:N(N)Bend\n\n", 0, 0);
    }
    writer.out
}

struct Writer {
    rng: Rng,
    out: String,
}

impl Writer {
    fn pick(&mut self, (flat, all): (usize, &[&'static str]), may_nest: bool) -> &'static str {
        self.rng.pick(if may_nest { all } else { &all[..flat] })
    }

    fn line(&mut self, indent: usize) {
        self.out.push('\n');
        self.out.extend(std::iter::repeat_n("  ", indent));
    }

    fn write(&mut self, template: &str, indent: usize, depth: usize) {
        for c in template.chars() {
            match c {
                'N' => self.out.push_str(self.rng.pick(WORDS)),
                'D' => self.rng.digits(&mut self.out, 3),
                'V' => {
                    let variable = self.rng.pick(VARIABLES);
                    self.write(variable, indent, depth);
                }
                'E' => {
                    let expression = self.pick(EXPRESSIONS, depth < 2);
                    self.write(expression, indent, depth + 1);
                }
                'B' => self.block(indent),
                _ => self.out.push(c),
            }
        }
    }

    fn block(&mut self, indent: usize) {
        for _ in 0..=self.rng.below(4) {
            self.line(indent + 1);
            let statement = self.pick(STATEMENTS, indent < 3);
            self.write(statement, indent + 1, 0);
        }
        if self.rng.below(3) == 0 {
            self.line(indent + 1);
            self.write("return E", indent + 1, 0);
        }
        self.line(indent);
    }
}
