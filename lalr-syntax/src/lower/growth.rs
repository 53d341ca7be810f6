//! Finds rules whose instances never end, such as `nest<T> = T | nest<("[" T "]")>`.
//!
//! Draw an edge from a parameter to each parameter that it is passed on to. There are endlessly
//! many instances exactly if a cycle has an edge on which the argument is more than the parameter.

use super::scope::{Meaning, Scope};
use crate::Report;
use crate::ast::{Form, Key};
use crate::report::error;
use lalr_core::{Id, IdVec, graph};

lalr_core::ids! { ParameterId; }

pub(super) fn runaway_uses(scope: &Scope) -> Vec<Report> {
    let rules = &scope.tree.rules;
    let mut edges = IdVec::<ParameterId, Vec<ParameterId>>::default();
    let parameters: Vec<Vec<_>> = rules
        .iter()
        .map(|rule| rule.parameters.iter().map(|_| edges.push(Vec::new())).collect())
        .collect();
    let mut growing = Vec::new();
    for (rule, own) in rules.iter().zip(&parameters).filter(|(_, own)| !own.is_empty()) {
        rule.walk(&mut |call| {
            let Form::Name(name, arguments) = &call.form else { return };
            let Some(Meaning::Rule(callee)) = scope.meaning(&Key::Name(name.clone())) else {
                return;
            };
            for (argument, &to) in arguments.iter().zip(&parameters[callee.index()]) {
                argument.walk(&mut |inner| {
                    let Form::Name(inner_name, _) = &inner.form else { return };
                    let Some(position) = rule.parameters.iter().position(|p| p == inner_name)
                    else {
                        return;
                    };
                    edges[own[position]].push(to);
                    if !std::ptr::eq(inner, argument) {
                        growing.push((own[position], to, call, name));
                    }
                });
            }
        });
    }
    growing.retain(|&(from, to, ..)| {
        graph::reachable([to], |id, next| next.extend(&edges[id])).contains(from.index())
    });
    growing.dedup_by(|a, b| std::ptr::eq(a.2, b.2));
    let report = |(.., call, name): (_, _, &crate::ast::Symbol, _)| {
        error(
            call.extent,
            format!("this use of `{name}` expands forever: each round makes its argument larger"),
        )
        .help("pass the parameter on as it is, and put what surrounds it outside the `<…>`")
    };
    growing.into_iter().map(report).collect()
}
