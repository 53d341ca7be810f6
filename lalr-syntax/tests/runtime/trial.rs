//! One grammar, as the judge has it and as the product has it.

use crate::earley::Earley;
use crate::judge::{Found, Verdict};
use crate::model::{Model, Token};
use crate::product::{Event, Product, Run};
use crate::random::{Features, Writer, model};
use fastrand::Rng;
use lalr_core::TerminalId;
use lalr_runtime::ErrorKind;
use lalr_runtime::internal::Kind;

pub struct Trial {
    pub model: Model,
    pub product: Product,
    pub writer: Writer,
    /// By kind.
    pub tokens: Vec<Token>,
}

impl Trial {
    /// `None` unless the grammar compiles and has all the model's tokens.
    pub fn new(model: Model) -> Option<Self> {
        let product = Product::new(&model.to_string()).ok()?;
        let grammar = &product.grammar;
        let token = |(id, terminal): (TerminalId, &lalr_core::Terminal)| match id {
            TerminalId::END => Some(Token::End),
            TerminalId::ERROR => Some(Token::Error),
            _ if grammar.is_mark(id) => {
                grammar.marks.iter().position(|&m| m == id).map(Token::Mark)
            }
            _ => (0..model.patterns.len())
                .find(|&own| model.name(own) == terminal.name)
                .map(Token::Lexed),
        };
        let tokens: Vec<_> = grammar.terminals.iter().map(token).collect::<Option<_>>()?;
        let lexed_count = model.patterns.iter().filter(|pattern| !pattern.is_skip).count();
        if tokens.len() != 2 + lexed_count + model.mark_count {
            return None;
        }
        let writer = Writer::new(&model, &Earley::new(&model));
        Some(Self { model, product, writer, tokens })
    }

    /// The first random grammar that compiles.
    pub fn random(rng: &mut Rng, features: Features) -> Self {
        (0..1_000).find_map(|_| Self::new(model(rng, features))).expect("some grammar compiles")
    }

    pub fn kind(&self, token: Token) -> Kind {
        self.tokens.iter().position(|&own| own == token).unwrap() as Kind
    }

    /// A run in the judge's terms.
    pub fn verdict(&self, run: &Run) -> Verdict {
        let Some(error) = run.errors.first() else {
            let shifts = run.events.iter().filter_map(|event| match event {
                Event::Shift((kind, span)) => Some((self.tokens[*kind as usize], span.clone())),
                Event::Reduce(_) => None,
            });
            return Verdict::Accepted(shifts.collect());
        };
        let found = match error.kind() {
            ErrorKind::UnexpectedToken => Found::Token(error.span()),
            ErrorKind::UnexpectedEnd => Found::End,
            ErrorKind::InvalidText => Found::InvalidText(error.span().start),
            other => panic!("{other:?} from\n{}", self.model),
        };
        let token = |name| self.tokens[self.product.kind(name) as usize];
        Verdict::Refused { found, expected: error.expected().iter().map(token).collect() }
    }
}
