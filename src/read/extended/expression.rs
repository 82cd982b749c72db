//! The right side of an extended rule, and its parser. The depth is limited, so recursion is safe.

use super::{Rule, Token};
use crate::grammar::CharacterClass;
use crate::read::diagnostic::{Log, Refused, cite};

#[derive(Clone, Debug)]
pub enum Expression {
    Name(String, usize),
    /// One terminal, or, at the level of characters, one for each character.
    Text(String),
    Class(CharacterClass),
    Prose(String, usize),
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    Repeat {
        inner: Box<Expression>,
        min: usize,
        max: Option<usize>,
        at: usize,
    },
    Except(Box<[Expression; 2]>, usize),
}

pub struct Definition {
    pub name: String,
    pub body: Expression,
}

/// Turns a token that stands alone, such as a name or a string, into its meaning.
pub type Operand<'a> = &'a dyn Fn(&Token) -> Option<Expression>;

pub struct Parser<'a, 'text> {
    pub rest: &'a [Token<'text>],
    /// Where the rule ends.
    pub end: usize,
    pub max_nesting: usize,
    pub operand: Operand<'a>,
    pub log: &'a mut Log<'text>,
}

type Parsed = Result<Expression, Refused>;

impl<'text> Parser<'_, 'text> {
    pub fn body(&mut self) -> Parsed {
        let body = self.choice(0)?;
        self.take(&[Rule::terminator]);
        if self.rest.is_empty() { Ok(body) } else { Err(self.unexpected("quote it if it is a terminal")) }
    }

    fn take(&mut self, kinds: &[Rule]) -> Option<Token<'text>> {
        let (token, rest) = self.rest.split_first().filter(|(token, _)| kinds.contains(&token.kind))?;
        self.rest = rest;
        Some(*token)
    }

    fn unexpected(&mut self, fix: &str) -> Refused {
        match self.rest.first() {
            Some(token) => self.log.error(token.at, format!("{} has no place here", cite(token.text)), fix),
            None => self.log.error(self.end, "the rule ends too early", fix),
        }
    }

    fn choice(&mut self, depth: usize) -> Parsed {
        let mut options = vec![self.sequence(depth)?];
        while self.take(&[Rule::bar, Rule::slash]).is_some() {
            options.push(self.sequence(depth)?);
        }
        Ok(if options.len() == 1 { options.remove(0) } else { Expression::Choice(options) })
    }

    fn sequence(&mut self, depth: usize) -> Parsed {
        let mut parts = Vec::new();
        while self
            .rest
            .first()
            .is_some_and(|t| !matches!(t.kind, Rule::bar | Rule::slash | Rule::close | Rule::terminator))
        {
            parts.push(self.exception(depth)?);
            self.take(&[Rule::comma]);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Expression::Sequence(parts) })
    }

    fn exception(&mut self, depth: usize) -> Parsed {
        let whole = self.repetition(depth)?;
        let Some(minus) = self.take(&[Rule::minus]) else { return Ok(whole) };
        let excepts_nothing = self
            .rest
            .first()
            .is_none_or(|t| matches!(t.kind, Rule::bar | Rule::comma | Rule::close | Rule::terminator));
        Ok(match whole {
            // ISO's way to say "at least once" is `{ x }-`.
            Expression::Repeat { inner, min: 0, max, at } if excepts_nothing => {
                Expression::Repeat { inner, min: 1, max, at }
            }
            whole => Expression::Except(Box::new([whole, self.repetition(depth)?]), minus.at),
        })
    }

    fn repetition(&mut self, mut depth: usize) -> Parsed {
        let is_counted = matches!(self.rest, [count, star, next, ..]
            if count.kind == Rule::number && star.text == "*" && !matches!(next.kind, Rule::bar | Rule::close | Rule::terminator));
        let count = self.take(if is_counted { &[Rule::number] } else { &[Rule::repeat] });
        self.rest = &self.rest[usize::from(is_counted)..];
        let mut expression = self.primary(depth)?;
        for operator in count.into_iter().chain(std::iter::from_fn(|| self.take(&[Rule::postfix]))).collect::<Vec<_>>()
        {
            let number = |digits: &str| (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX));
            let (min, max) = match (operator.text, operator.text.split_once('*')) {
                ("?", _) => (0, Some(1)),
                ("+", _) => (1, None),
                (_, Some((min, max))) => (number(min).unwrap_or(0), number(max)),
                (exact, None) => (number(exact).unwrap_or(0), number(exact)),
            };
            depth += 1;
            if depth > self.max_nesting + 1 {
                return Err(self.log.too_deep(operator.at, self.max_nesting));
            }
            expression = Expression::Repeat { inner: Box::new(expression), min, max, at: operator.at };
        }
        Ok(expression)
    }

    fn primary(&mut self, depth: usize) -> Parsed {
        let Some(open) = self.take(&[Rule::open]) else { return self.simple() };
        if depth == self.max_nesting {
            return Err(self.log.too_deep(open.at, self.max_nesting));
        }
        let is_count = self
            .rest
            .iter()
            .take_while(|token| token.kind != Rule::close)
            .all(|token| matches!(token.kind, Rule::number | Rule::comma));
        if open.text == "{" && is_count {
            return Err(self.log.error(
                open.at,
                "braces with a count are no part of EBNF",
                "write 3 * x for three of x, or quote the numbers",
            ));
        }
        let inner = self.choice(depth + 1)?;
        let (closers, max) = match open.text {
            "(" => ([")", ")"], None),
            "[" | "(/" => (["]", "/)"], Some(Some(1))),
            _ => (["}", ":)"], Some(None)),
        };
        if !self.take(&[Rule::close]).is_some_and(|close| closers.contains(&close.text)) {
            return Err(self.log.error(
                open.at,
                format!("this {} is never closed", cite(open.text)),
                format!("add its {}", closers[0]),
            ));
        }
        Ok(match max {
            Some(max) => Expression::Repeat { inner: Box::new(inner), min: 0, max, at: open.at },
            None => inner,
        })
    }

    /// An operand, or a range of characters such as `"a" .. "z"`.
    fn simple(&mut self) -> Parsed {
        let Some(operand) = self.rest.first().and_then(self.operand) else {
            return Err(self.unexpected("a name, a quoted terminal or a bracket must come here"));
        };
        let character = |token: &Token| token.inside().parse::<char>().ok().filter(|_| token.kind == Rule::quoted);
        if let [low, range, high, rest @ ..] = self.rest
            && let (Some(low), Rule::range, Some(high)) = (character(low), range.kind, character(high))
        {
            self.rest = rest;
            return Ok(Expression::Class(CharacterClass::new([(low.into(), high.into())])));
        }
        self.rest = &self.rest[1..];
        Ok(operand)
    }
}

/// Collects the tokens, and stops early at brackets nested past the limit.
pub fn collect_tokens<'a>(
    tokens: impl Iterator<Item = Token<'a>>,
    max_nesting: usize,
    log: &mut Log,
) -> Result<Vec<Token<'a>>, Refused> {
    let mut depth = 0usize;
    let checked = tokens.map(|token| {
        depth = match token.kind {
            Rule::open => depth + 1,
            Rule::close => depth.saturating_sub(1),
            Rule::defines => 0,
            _ => depth,
        };
        match token.kind {
            _ if depth > max_nesting => Err(log.too_deep(token.at, max_nesting)),
            Rule::other if token.text.starts_with("(*") => {
                Err(log.error(token.at, "this comment is never closed", "add its *)"))
            }
            _ => Ok(token),
        }
    });
    checked.collect()
}
