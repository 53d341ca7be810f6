//! Real grammars, against Bison's figures, its report and its parsers.

use crate::{Scratch, corpus, corpus_rows, succeed};
use lalr_cli::file::File;
use lalr_cli::interpret::{Interpreter, Step};
use lalr_cli::load::Definition;
use lalr_cli::sentences::Sentences;
use lalr_cli::yacc::Yacc;
use lalr_core::*;
use std::collections::{BTreeMap, BTreeSet};

fn read(path: &str) -> (Yacc, Analysis) {
    let yacc = lalr_cli::yacc::read(&File::grammar(path.as_ref()).unwrap()).0.unwrap();
    let analysis = Analysis::new(&yacc.grammar, Power::default()).unwrap();
    (yacc, analysis)
}

/// A token as Bison prints it.
fn name(yacc: &Yacc, terminal: TerminalId) -> String {
    let alias = yacc.tokens[yacc.token_of[terminal]].alias.as_ref();
    alias
        .map_or_else(|| yacc.grammar.terminals[terminal].name.clone(), |alias| format!("{alias:?}"))
}

#[test]
#[ignore = "needs the corpus"]
fn states_conflicts_and_sizes() {
    for row in corpus_rows() {
        let path = corpus(&format!("{}.y", row["name"]));
        let bisons = |key: &str| row[key].parse::<u64>().unwrap();
        let [plain, split] = [&[][..], &["--split"]].map(|flags| {
            Scratch::new().json(&[&[&*path, "--no-examples"], flags].concat())["grammars"][0].take()
        });
        for key in ["rules", "states", "shift_reduce", "reduce_reduce"] {
            assert_eq!(plain[key], bisons(key), "{key} of {path}");
        }
        let states = bisons("states") + split["split_states"].as_u64().unwrap();
        assert!(states.abs_diff(bisons("ielr_states")) * 50 <= bisons("ielr_states"), "{path}");
        let share = [("postgres", 3), ("php", 2), ("mruby", 2)]
            .iter()
            .find(|limit| limit.0 == row["name"])
            .map_or(0, |limit| limit.1);
        assert!(plain["table_bytes"].as_u64().unwrap() * share <= bisons("table_bytes"), "{path}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn postgresql_needs_no_lexer_filter_with_two_tokens() {
    let figures = ["1", "2"].map(|k| {
        Scratch::new().json(&[&corpus("postgres_two_tokens.y"), "--no-examples", "--lookahead", k])
            ["grammars"][0]
            .take()
    });
    assert_eq!(
        figures.map(|figures| ["shift_reduce", "reduce_reduce", "lookahead"]
            .map(|key| figures[key].as_u64().unwrap())),
        [[15, 0, 1], [0, 0, 2]]
    );
}

#[test]
#[ignore = "needs the corpus"]
fn every_conflict_has_an_example() {
    for (name, all_ambiguous) in
        [("awk", false), ("libpcap", false), ("cmake_java", true), ("lua53", false), ("yara", true)]
    {
        let text = std::fs::read_to_string(corpus(&format!("{name}.y")))
            .unwrap()
            .replace("%expect", "// ");
        let report = Scratch::with("g.y", text).json(&["g.y"]);
        let errors: Vec<_> = report["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|found| found["level"] == "error")
            .collect();
        assert!(
            !errors.is_empty() && errors.iter().all(|error| error["example"].is_array()),
            "{name}"
        );
        assert!(!all_ambiguous || errors.iter().all(|error| error["ambiguous"] == true), "{name}");
    }
}

/// A rule's number and the position of the dot.
type Kernel = BTreeSet<(u32, usize)>;
type Lookaheads = BTreeMap<u32, BTreeSet<String>>;

fn bisons_lookaheads(path: &str) -> BTreeMap<Kernel, Lookaheads> {
    let scratch = Scratch::new();
    let flags = [
        "-Dlr.keep-unreachable-state=true",
        "-Dlr.default-reduction=accepting",
        "--report=itemsets,lookaheads",
        "--report-file=report",
        "-o",
        "out.c",
    ];
    succeed(scratch.command("bison").env("LC_ALL", "C.UTF-8").args(flags).arg(path));
    let report = scratch.read("report");
    let states = report
        .split("\nState ")
        .filter_map(|text| text.split_once("\n\n").filter(|parts| parts.0.parse::<u32>().is_ok()));
    let states = states.map(|(_, text)| {
        let mut kernel = Kernel::new();
        let mut lookaheads = Lookaheads::new();
        for line in text.lines().take_while(|line| !line.is_empty()) {
            let (item, set) = line
                .split_once("•  [")
                .map_or((line, None), |(item, set)| (item, set.strip_suffix(']')));
            let words: Vec<_> = item
                .split_whitespace()
                .take_while(|&word| word != "•")
                .filter(|&word| word != "ε")
                .collect();
            let rule = words[0].parse().unwrap();
            let dot = words.len() - 2;
            if dot > 0 || rule == 0 {
                kernel.insert((rule, dot));
            }
            lookaheads.extend(
                set.filter(|set| !set.is_empty())
                    .map(|set| (rule, set.split(", ").map(String::from).collect())),
            );
        }
        (kernel, lookaheads)
    });
    states.collect()
}

#[test]
#[ignore = "needs the corpus and Bison"]
fn every_lookahead_set_equals_bisons() {
    for path in corpus_rows().iter().map(|row| corpus(&format!("{}.y", row["name"]))) {
        let (yacc, Analysis { machine, decisions, .. }) = read(&path);
        let bisons = bisons_lookaheads(&path);
        let grammar = &yacc.grammar;
        let number =
            |production: ProductionId| (production.0 + 1) % grammar.productions.len() as u32;
        let mut lookahead = OneToken::new(grammar, &machine);
        assert_eq!(machine.states.len(), bisons.len());
        for (id, state) in machine.states.iter().filter(|(_, state)| !state.accepts(grammar)) {
            let mut ours = Lookaheads::new();
            for (index, &production) in state.reductions.iter().enumerate() {
                // Bison prints what precedence has left of a set.
                let stays = |&token: &TerminalId| {
                    let is_open = |c: &Conflict| {
                        c.state == id && c.token == token && c.reductions().any(|p| p == production)
                    };
                    let contest =
                        decisions.contests[id].iter().find(|contest| contest.token == token);
                    contest.is_none_or(|contest| {
                        contest.action == Action::Reduce(production)
                            || decisions.conflicts.iter().any(is_open)
                    })
                };
                let set = decisions.lookaheads[id]
                    .get(index)
                    .unwrap_or_else(|| lookahead.of_item(id, grammar.last_item(production)));
                for token in set.iter().filter(stays) {
                    ours.entry(number(production)).or_default().insert(name(&yacc, token));
                }
            }
            let kernel = state
                .kernel
                .iter()
                .map(|&item| (number(grammar.items[item].production), grammar.items[item].dot));
            assert_eq!(ours, bisons[&kernel.collect()], "state {} of {path}", id.0);
        }
    }
}

/// Reads sentences of token names, a line each, and prints the rules reduced and the verdict.
const HARNESS: &str = r#"
#include <setjmp.h>
#include <stdio.h>
#include <string.h>
static jmp_buf failure;
static int yylex(void);
static void yyerror(const char *message) { longjmp(failure, 1); }
#define YYLLOC_DEFAULT(current, rhs, count) printf("%d ", yyn - 1)
#include "parser.c"
static char line[1 << 16], *rest;
static int yylex(void) {
    char *word = strtok(rest, "\t\n");
    rest = NULL;
    for (int code = 1; word && code <= YYMAXUTOK; code++)
        if (!strcmp(yytname[yytranslate[code]], word)) return code;
    return word ? YYMAXUTOK + 1 : 0;
}
int main(void) {
    while ((rest = fgets(line, sizeof line, stdin)))
        if (setjmp(failure)) puts("error"); else puts(yyparse() ? "error" : "accept");
}
"#;

#[test]
#[ignore = "needs the corpus, Bison and a C compiler"]
fn parsers_agree_with_bisons_on_acceptance_and_reductions() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for path in corpus_rows().iter().map(|row| corpus(&format!("{}.y", row["name"]))) {
        let (yacc, analysis) = read(&path);
        let generator = Sentences::new(&yacc.grammar);
        let tokens = 2..yacc.grammar.terminals.len() as u32;
        let mut sentences: Vec<_> = (0..400).filter_map(|_| generator.random(rng)).collect();
        for mut sentence in sentences.clone() {
            let at = rng.usize(..=sentence.len());
            let new = rng.bool().then(|| TerminalId(rng.u32(tokens.clone())));
            sentence.splice(at..sentence.len().min(at + rng.usize(..2)), new);
            sentences.push(sentence);
        }
        let lines = sentences.iter().map(|sentence| {
            sentence.iter().map(|&token| name(&yacc, token) + "\t").collect::<String>() + "\n"
        });
        let scratch = Scratch::with("input", lines.collect::<String>());
        scratch.write("main.c", HARNESS);
        succeed(scratch.command("bison").args([
            "--locations",
            "--token-table",
            "-Dapi.token.prefix={TOKEN_}",
            "-o",
            "parser.c",
            &path,
        ]));
        succeed(scratch.command("cc").args(["main.c", "-o", "parser"]));
        let verdicts = succeed(
            scratch
                .command(scratch.path("parser"))
                .stdin(std::fs::File::open(scratch.path("input")).unwrap()),
        );

        let definition = Definition::Yacc(Box::new(yacc));
        let interpreter = Interpreter::new(&definition, definition.pack(&analysis), None);
        let mut accepted = 0;
        assert_eq!(verdicts.lines().count(), sentences.len());
        for (sentence, bisons) in sentences.iter().zip(verdicts.lines()) {
            let (steps, error) =
                interpreter.parse_tokens(sentence.iter().map(|&token| (Some(token), 0..0)));
            assert_eq!(error.is_none(), bisons.ends_with("accept"), "{sentence:?} in {path}");
            // Before an error, each may make default reductions of its own.
            if error.is_none() {
                let rules = steps.iter().filter_map(|step| {
                    if let Step::Reduce(rule) = step {
                        Some(format!("{} ", rule.0 + 1))
                    } else {
                        None
                    }
                });
                assert_eq!(rules.collect::<String>() + "accept", bisons, "{sentence:?} in {path}");
                accepted += 1;
            }
        }
        assert!(
            accepted > 300 && sentences.len() - accepted > 100,
            "{accepted} of {} in {path}",
            sentences.len()
        );
    }
}

#[test]
#[ignore = "needs Bison"]
fn bison_reads_the_same_machine_from_every_form() {
    let scratch = Scratch::with("g.y", crate::yacc::KITCHEN_SINK);
    let path = scratch.path("g.y").to_str().unwrap().to_owned();
    let (yacc, analysis) = read(&path);
    let bisons = bisons_lookaheads(&path);
    let rules = bisons.keys().flatten().map(|item| item.0).max().unwrap();
    assert_eq!(
        (analysis.lr0_states, yacc.grammar.own_productions()),
        (bisons.len(), rules as usize)
    );
}
