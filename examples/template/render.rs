//! Fills a template in.

use super::ast::{Expr, ExprKind, Node, Operator};
use std::fmt;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Boolean(bool),
    Number(i64),
    String(String),
    List(Vec<Value>),
}

impl Value {
    /// Zero and what is empty count as false.
    fn is_true(&self) -> bool {
        match self {
            Self::Boolean(truth) => *truth,
            Self::Number(number) => *number != 0,
            Self::String(text) => !text.is_empty(),
            Self::List(items) => !items.is_empty(),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Boolean(truth) => truth.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::String(text) => text.fmt(f),
            Self::List(items) => {
                let items: Vec<_> = items.iter().map(Self::to_string).collect();
                write!(f, "[{}]", items.join(", "))
            }
        }
    }
}

/// Why an expression has no value.
#[derive(Debug, PartialEq)]
pub struct Failure {
    pub message: &'static str,
    pub span: Range<usize>,
}

pub struct Renderer<'a> {
    /// A later one hides an earlier one of the same name.
    pub variables: Vec<(&'a str, Value)>,
}

impl<'a> Renderer<'a> {
    pub fn render(&mut self, nodes: &[Node<'a>]) -> Result<String, Failure> {
        let mut out = String::new();
        self.write_all(nodes, &mut out)?;
        Ok(out)
    }

    fn write_all(&mut self, nodes: &[Node<'a>], out: &mut String) -> Result<(), Failure> {
        nodes.iter().try_for_each(|node| self.write(node, out))
    }

    fn write(&mut self, node: &Node<'a>, out: &mut String) -> Result<(), Failure> {
        match node {
            Node::Text(text) => out.push_str(text),
            Node::Output(expr) => out.push_str(&self.evaluate(expr)?.to_string()),
            Node::If { branches, otherwise } => {
                for (condition, body) in branches {
                    if self.evaluate(condition)?.is_true() {
                        return self.write_all(body, out);
                    }
                }
                self.write_all(otherwise, out)?;
            }
            Node::For { name, list, body } => {
                let Value::List(items) = self.evaluate(list)? else {
                    return Err(Failure { message: "this is not a list", span: list.span.clone() });
                };
                for item in items {
                    self.variables.push((name, item));
                    let written = self.write_all(body, out);
                    self.variables.pop();
                    written?;
                }
            }
        }
        Ok(())
    }

    fn evaluate(&mut self, expr: &Expr<'a>) -> Result<Value, Failure> {
        let failure = |message| Failure { message, span: expr.span.clone() };
        match &*expr.kind {
            ExprKind::Boolean(truth) => Ok(Value::Boolean(*truth)),
            ExprKind::Number(number) => Ok(Value::Number(*number)),
            ExprKind::String(parts) => self.render(parts).map(Value::String),
            ExprKind::List(items) => {
                let values = items.iter().map(|item| self.evaluate(item));
                values.collect::<Result<_, _>>().map(Value::List)
            }
            ExprKind::Variable(name) => match self.variables.iter().rfind(|known| known.0 == *name)
            {
                Some((_, value)) => Ok(value.clone()),
                None => Err(failure("there is no such variable")),
            },
            ExprKind::Not(operand) => Ok(Value::Boolean(!self.evaluate(operand)?.is_true())),
            ExprKind::Binary(left, operator, right) => {
                let left = self.evaluate(left)?;
                match operator {
                    Operator::Or if left.is_true() => Ok(left),
                    Operator::And if !left.is_true() => Ok(left),
                    _ => apply(left, *operator, self.evaluate(right)?).map_err(failure),
                }
            }
        }
    }
}

fn apply(left: Value, operator: Operator, right: Value) -> Result<Value, &'static str> {
    use Value::{Boolean, Number};
    let checked = |result: Option<i64>| result.map(Number).ok_or("the result is too large");
    match (left, operator, right) {
        (_, Operator::Or | Operator::And, right) => Ok(right),
        (left, Operator::Equal, right) => Ok(Boolean(left == right)),
        (left, Operator::NotEqual, right) => Ok(Boolean(left != right)),
        (Number(left), Operator::Less, Number(right)) => Ok(Boolean(left < right)),
        (Number(left), Operator::Greater, Number(right)) => Ok(Boolean(left > right)),
        (Number(left), Operator::Add, Number(right)) => checked(left.checked_add(right)),
        (Number(left), Operator::Subtract, Number(right)) => checked(left.checked_sub(right)),
        (Number(left), Operator::Multiply, Number(right)) => checked(left.checked_mul(right)),
        _ => Err("this needs two numbers"),
    }
}
