//! Runs the front end's plan, as the emitted code would.

use crate::parser::{Data, Reduction, Semantics};
use lalr_core::{ProductionId, Symbol};
use lalr_syntax::{Operand, Plan, Value};

pub struct Lowered {
    pub plan: Plan,
}

impl Lowered {
    pub fn new(text: &str) -> Self {
        let (plan, reports) = lalr_syntax::read(text.parse().unwrap());
        if let Some(error) = reports.iter().find(|report| report.is_error()) {
            panic!("{}\n{text}", error.text());
        }
        Self { plan }
    }

    fn evaluate(&self, value: &Value, parts: &[Data], reduction: &mut Reduction) -> Data {
        let mut evaluate = |value: &Value| self.evaluate(value, parts, reduction);
        match value {
            Value::Symbol(position) => reduction.values[*position].clone(),
            Value::Field(position, field) => match &reduction.values[*position] {
                Data::Tuple(fields) => fields[*field].clone(),
                other => panic!("{other:?} has no fields"),
            },
            Value::Span(symbols) | Value::ErrorSpan(symbols) => reduction.span(symbols),
            Value::Tuple(operands) => Data::tuple(used(operands, evaluate)),
            Value::Call(action, operands, span) => {
                let arguments = used(operands, &mut evaluate);
                let span = span.as_deref().map(evaluate);
                let name = self.plan.actions[*action].body.clone().into_iter().next().unwrap();
                reduction.call(&name.to_string(), arguments, span)
            }
            Value::Some(inner) => Data::Option(Some(Box::new(evaluate(inner)))),
            Value::None => Data::Option(None),
            Value::EmptyList => Data::List(Vec::new()),
            Value::Push(list, item) => evaluate(list).pushed(evaluate(item)),
            Value::Declared(inner, ..) => evaluate(inner),
            Value::Store(variant, parts) => {
                Data::Stored(variant.index, parts.iter().map(evaluate).collect())
            }
            Value::Resume(stored, branches) => match evaluate(stored) {
                Data::Stored(case, parts) => self.evaluate(&branches[case], &parts, reduction),
                // One case without parts has the type `()`, which is kept on no stack.
                _ if branches.len() == 1 => self.evaluate(&branches[0], &[], reduction),
                other => panic!("{other:?} was not stored"),
            },
            Value::Part(part) => parts[*part].clone(),
        }
    }
}

fn used(operands: &[Operand], mut evaluate: impl FnMut(&Value) -> Data) -> Vec<Data> {
    let all = operands.iter().map(|operand| (evaluate(&operand.value), operand.used));
    all.filter(|(_, used)| *used).map(|(data, _)| data).collect()
}

impl Semantics for Lowered {
    fn reduce(&self, production: ProductionId, reduction: &mut Reduction) -> Data {
        self.evaluate(&self.plan.values[production], &[], reduction)
    }

    fn keeps(&self, symbol: Symbol) -> bool {
        self.plan.stack(symbol).is_some()
    }
}
