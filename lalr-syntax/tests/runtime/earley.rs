//! Earley's recogniser on the plain expansion of a model. It knows nothing of LR states.

use crate::model::{Model, Part, Skips, Token};
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

/// An index of [`Earley::rules`].
type Nonterminal = usize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symbol {
    Token(Token),
    Rule(Nonterminal),
}

pub struct PlainRule {
    pub alternatives: Vec<Vec<Symbol>>,
    /// Those of the rule in which it was written.
    skips: Skips,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Item {
    rule: Nonterminal,
    alternative: usize,
    dot: usize,
    origin: usize,
    /// What may stand before the next token. That is up to the innermost alternative that has a
    /// token already, so an item without one has it from the item that predicted it.
    skips: Skips,
}

/// The tokens that can come next, each with what may stand before it.
pub type Offers = BTreeSet<(Token, Skips)>;

pub struct Earley {
    /// The model's own come first. The last is `entry end`.
    pub rules: Vec<PlainRule>,
    sets: HashMap<Vec<Token>, Rc<[Item]>>,
}

impl Earley {
    pub fn new(model: &Model) -> Self {
        let own = |rule| PlainRule { alternatives: Vec::new(), skips: model.skips_of(rule) };
        let mut this = Self { rules: model.rules.iter().map(own).collect(), sets: HashMap::new() };
        for (id, rule) in model.rules.iter().enumerate() {
            this.rules[id].alternatives = this.expand_all(&rule.alternatives, model.skips_of(rule));
        }
        let alternatives = vec![vec![Symbol::Rule(0), Symbol::Token(Token::End)]];
        this.rules.push(PlainRule { alternatives, skips: this.rules[0].skips });
        this
    }

    fn expand_all(&mut self, alternatives: &[Vec<Part>], skips: Skips) -> Vec<Vec<Symbol>> {
        let expand = |parts: &Vec<_>| parts.iter().map(|part| self.expand(part, skips)).collect();
        alternatives.iter().map(expand).collect()
    }

    fn expand(&mut self, part: &Part, skips: Skips) -> Symbol {
        let alternatives = match part {
            Part::Token(token) => return Symbol::Token(*token),
            Part::Rule(id) => return Symbol::Rule(*id),
            Part::Group(branches) => self.expand_all(branches, skips),
            Part::Optional(item) => vec![vec![], vec![self.expand(item, skips)]],
            Part::Star(item) | Part::Plus(item) => {
                let item = self.expand(item, skips);
                let least = if matches!(part, Part::Plus(_)) { vec![item] } else { vec![] };
                vec![least, vec![Symbol::Rule(self.rules.len()), item]]
            }
            Part::Separated(item, separator) => {
                let further = vec![Part::Token(Token::Lexed(*separator)), (**item).clone()];
                let rest = Part::Star(Box::new(Part::Group(vec![further])));
                self.expand_all(&[vec![], vec![(**item).clone(), rest]], skips)
            }
        };
        self.rules.push(PlainRule { alternatives, skips });
        Symbol::Rule(self.rules.len() - 1)
    }

    /// Marks count as tokens here. Empty if no sentence begins with `prefix`.
    pub fn offers(&mut self, prefix: &[Token]) -> Offers {
        let offer = |this: &Self, item: &Item| match this.next(item)? {
            Symbol::Token(token) => Some((token, item.skips)),
            Symbol::Rule(_) => None,
        };
        self.set(prefix).iter().filter_map(|item| offer(self, item)).collect()
    }

    fn next(&self, item: &Item) -> Option<Symbol> {
        self.rules[item.rule].alternatives[item.alternative].get(item.dot).copied()
    }

    fn set(&mut self, prefix: &[Token]) -> Rc<[Item]> {
        if let Some(known) = self.sets.get(prefix) {
            return known.clone();
        }
        let mut items = match prefix.split_last() {
            Some((&last, before)) => {
                let before = self.set(before);
                self.advanced(&before, Symbol::Token(last), prefix)
            }
            None => {
                let rule = self.rules.len() - 1;
                let skips = self.rules[rule].skips;
                vec![Item { rule, alternative: 0, dot: 0, origin: 0, skips }]
            }
        };
        // Empty rules complete in the set that is being made, so it is gone over until it is still.
        let mut size = 0;
        while size < items.len() {
            size = items.len();
            let mut index = 0;
            while let Some(&item) = items.get(index) {
                for new in self.consequences(item, &items, prefix) {
                    if !items.contains(&new) {
                        items.push(new);
                    }
                }
                index += 1;
            }
        }
        self.sets.entry(prefix.to_vec()).or_insert(items.into()).clone()
    }

    fn consequences(&mut self, item: Item, present: &[Item], prefix: &[Token]) -> Vec<Item> {
        let done = Symbol::Rule(item.rule);
        match self.next(&item) {
            Some(Symbol::Token(_)) => Vec::new(),
            Some(Symbol::Rule(rule)) => (0..self.rules[rule].alternatives.len())
                .map(|alternative| Item { rule, alternative, dot: 0, origin: prefix.len(), ..item })
                .collect(),
            None if item.origin == prefix.len() => self.advanced(present, done, prefix),
            None => {
                let waiting = self.set(&prefix[..item.origin]);
                self.advanced(&waiting, done, prefix)
            }
        }
    }

    /// The items that wait for `symbol`, moved over it to the end of `prefix`.
    fn advanced(&self, items: &[Item], symbol: Symbol, prefix: &[Token]) -> Vec<Item> {
        let advance = |item: &Item| {
            let has_text = prefix[item.origin..].iter().any(|t| !matches!(t, Token::Mark(_)));
            let skips = if has_text { self.rules[item.rule].skips } else { item.skips };
            Item { dot: item.dot + 1, skips, ..*item }
        };
        items.iter().filter(|item| self.next(item) == Some(symbol)).map(advance).collect()
    }
}
