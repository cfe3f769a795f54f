//! Parses PostgreSQL's regular expressions.

mod bracket;
mod cursor;
mod escape;
mod lexer;
mod names;
mod options;

use self::{
    bracket::Member,
    cursor::Cursor,
    lexer::{Constraint, Lexer, Token},
    options::{Flavor, Options},
};
use super::{
    Characters, Feature, Invalid, MAX_DEPTH, Source, Unsupported,
    char_set::CharSet,
    locale::{Certainty, Class, Locales},
    node::{Direction, Node},
};

/// Parses `regex` with the case and locale of `source`.
pub(super) fn parse(
    regex: &str,
    source: &Source,
    certainty: Certainty,
) -> Result<Node, Unsupported> {
    let mut cursor = Cursor(regex);
    let options = Options::read(&mut cursor, source.ignore_case)?;
    let locales = Locales { characters: source.characters, certainty };
    let mut parser = Parser::new(cursor, options, locales, Vec::new())?;
    let node = parser.choice()?;
    if parser.referenced.is_empty() {
        return Ok(node);
    }
    // Parse again, since the first pass found out which groups have to capture.
    let node = Parser::new(cursor, options, locales, parser.referenced)?.choice()?;
    if options.ignore_case
        && certainty == Certainty::Possible
        && source.characters != Characters::Ascii
    {
        // The engine cannot compare non-ASCII text with a capture as the locale would.
        return Ok(Node::choice([node, Node::set(CharSet::beyond_ascii())]));
    }
    Ok(node)
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    token: Token,
    options: Options,
    locales: Locales,
    depth: usize,
    in_look: bool,
    /// How many capturing groups have been opened.
    groups: usize,
    /// How many constraints and back-references have been read.
    conditions: usize,
    /// The groups that a back-reference may name here. PostgreSQL does not backtrack into a
    /// subexpression that has matched. So it agrees with a backtracking engine only for a plain,
    /// unquantified group that is a direct element of a sequence enclosing the reference.
    in_scope: Vec<usize>,
    /// The groups that can capture an empty text.
    possibly_empty: Vec<usize>,
    referenced: Vec<usize>,
}

impl<'a> Parser<'a> {
    fn new(
        cursor: Cursor<'a>,
        options: Options,
        locales: Locales,
        referenced: Vec<usize>,
    ) -> Result<Self, Unsupported> {
        let mut lexer = Lexer::new(cursor, options);
        Ok(Self {
            token: lexer.next(None, 0)?,
            lexer,
            options,
            locales,
            depth: 0,
            in_look: false,
            groups: 0,
            conditions: 0,
            in_scope: Vec::new(),
            possibly_empty: Vec::new(),
            referenced,
        })
    }

    fn advance(&mut self) -> Result<Token, Unsupported> {
        let next = self.lexer.next(Some(&self.token), self.groups)?;
        Ok(std::mem::replace(&mut self.token, next))
    }

    fn choice(&mut self) -> Result<Node, Unsupported> {
        let mut branches = vec![self.sequence()?];
        while self.token == Token::Bar {
            self.advance()?;
            branches.push(self.sequence()?);
        }
        Ok(Node::choice(branches))
    }

    fn sequence(&mut self) -> Result<Node, Unsupported> {
        let outer_scope = self.in_scope.len();
        let mut parts = Vec::new();
        while !(matches!(self.token, Token::Bar | Token::End)
            || (self.token == Token::Close && self.depth > 0))
        {
            parts.push(self.piece()?);
        }
        self.in_scope.truncate(outer_scope);
        Ok(Node::sequence(parts))
    }

    /// A constraint, or an atom with its quantifier.
    fn piece(&mut self) -> Result<Node, Unsupported> {
        let captures = self.token == Token::Open { capturing: true } && !self.in_look;
        self.groups += usize::from(captures);
        let is_group = matches!(self.token, Token::Open { .. });
        let atom = match self.advance()? {
            Token::Constraint(constraint) => return Ok(self.constraint(constraint)),
            Token::Look { direction, negated } => return self.look(direction, negated),
            Token::Open { .. } if captures => self.capture()?,
            Token::Open { .. } => self.group()?,
            Token::Character(code) => self.member(Member::Character(code)),
            Token::Class { class, negated } => self.class(class, negated),
            Token::Bracket(bracket) => Node::set(bracket.characters(self.options, self.locales)),
            Token::Dot => {
                Node::set(CharSet::of(self.options.newline_stops.then_some('\n')).complement())
            }
            Token::BackReference(group) => self.back_reference(group)?,
            Token::Close if self.options.flavor == Flavor::Extended => {
                self.member(Member::Character(')'.into()))
            }
            Token::Close | Token::Bar | Token::End => return Err(Invalid::Parentheses.into()),
            Token::Quantifier { .. } => return Err(Invalid::Quantifier.into()),
        };
        let Token::Quantifier { min, max } = self.token else {
            return Ok(atom);
        };
        // PostgreSQL disallows some empty iterations of a group that contains a back-reference.
        if is_group && atom.has_back_reference() && atom.may_be_empty(&self.possibly_empty) {
            return Err(Unsupported::Feature(Feature::BackReference));
        }
        self.advance()?;
        Ok(Node::repeat(atom, min, max))
    }

    fn group(&mut self) -> Result<Node, Unsupported> {
        if self.depth == MAX_DEPTH {
            return Err(Unsupported::TooDeep);
        }
        self.depth += 1;
        let body = self.choice()?;
        self.depth -= 1;
        if self.advance()? != Token::Close {
            return Err(Invalid::Parentheses.into());
        }
        Ok(body)
    }

    fn capture(&mut self) -> Result<Node, Unsupported> {
        let (group, conditions) = (self.groups, self.conditions);
        let body = self.group()?;
        // PostgreSQL 13 applies a group's constraints again at the reference.
        if self.conditions == conditions && !matches!(self.token, Token::Quantifier { .. }) {
            self.in_scope.push(group);
        }
        if body.may_be_empty(&self.possibly_empty) {
            self.possibly_empty.push(group);
        }
        if body == Node::NEVER || !self.referenced.contains(&group) {
            return Ok(body);
        }
        Ok(Node::Capture { group, body: Box::new(body) })
    }

    fn back_reference(&mut self, group: usize) -> Result<Node, Unsupported> {
        if self.in_look || group > self.groups {
            return Err(Invalid::BackReference.into());
        }
        if !self.in_scope.contains(&group) {
            return Err(Unsupported::Feature(Feature::BackReference));
        }
        if !self.referenced.contains(&group) {
            self.referenced.push(group);
        }
        self.conditions += 1;
        let ignore_case = self.options.ignore_case && self.locales.folds_as_ascii('I');
        Ok(Node::BackReference { group, ignore_case })
    }

    fn look(&mut self, direction: Direction, negated: bool) -> Result<Node, Unsupported> {
        let outer = (self.in_look, self.locales);
        self.in_look = true;
        if negated {
            self.locales = self.locales.negated();
        }
        let body = self.group()?;
        (self.in_look, self.locales) = outer;
        self.conditions += 1;
        Ok(Node::look(direction, negated, body))
    }

    fn member(&self, member: Member) -> Node {
        Node::set(member.characters(self.options, self.locales))
    }

    fn class(&self, class: Class, negated: bool) -> Node {
        let set = Member::Class { class, negated }.characters(self.options, self.locales);
        // Under `(?n)`, `\D` and `\W` match a newline only since PostgreSQL 14.
        let excludes_newline =
            negated && self.options.newline_stops && self.locales.certainty == Certainty::Sure;
        Node::set(set.without(CharSet::of(excludes_newline.then_some('\n'))))
    }

    fn constraint(&mut self, constraint: Constraint) -> Node {
        self.conditions += 1;
        let line_edge =
            |direction| Node::look(direction, true, Node::set(CharSet::of(['\n']).complement()));
        let word = |direction, present: bool| {
            let locales = if present { self.locales } else { self.locales.negated() };
            Node::look(direction, !present, Node::set(locales.class(Class::Word)))
        };
        let between = |before, after| {
            Node::sequence([word(Direction::Behind, before), word(Direction::Ahead, after)])
        };
        match constraint {
            Constraint::Caret if self.options.newline_anchors => line_edge(Direction::Behind),
            Constraint::Dollar if self.options.newline_anchors => line_edge(Direction::Ahead),
            Constraint::Caret | Constraint::TextStart => Node::Start,
            Constraint::Dollar | Constraint::TextEnd => Node::End,
            Constraint::WordStart => between(false, true),
            Constraint::WordEnd => between(true, false),
            Constraint::WordEdge => Node::choice([between(false, true), between(true, false)]),
            Constraint::NotWordEdge => Node::choice([between(true, true), between(false, false)]),
        }
    }
}
