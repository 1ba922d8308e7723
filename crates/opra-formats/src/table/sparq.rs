//! SparQ's `def-calculus`, with its operations given as tables.

use super::Draft;
use super::name::Name;
use crate::text::lisp::{Lexer, Token};
use crate::{Error, Input};
use opra_calculi::Operation;

const TABLE: &str = "a table (for an operation that is code, use `validator audit --exec`)";

pub(super) fn read(input: Input, draft: &mut Draft) -> Result<(), Error> {
    let mut lexer = Lexer::new(input);
    let mut found = false;
    loop {
        match lexer.next()? {
            Token::End if found => return Ok(()),
            Token::Open => lexer.expect(Token::Atom, "`def-calculus`")?,
            other => return Err(lexer.unexpected(other, "`(def-calculus`")),
        }
        if !lexer.symbol().ends_with("DEF-CALCULUS") {
            lexer.skip_list()?;
        } else if std::mem::replace(&mut found, true) {
            return Err(lexer.error("the file defines a second calculus"));
        } else {
            draft.expect_compositions();
            read_definition(&mut lexer, draft)?;
        }
    }
}

fn read_definition(lexer: &mut Lexer, draft: &mut Draft) -> Result<(), Error> {
    loop {
        match lexer.next()? {
            Token::Close | Token::End => return Ok(()),
            Token::Open => lexer.skip_list()?,
            Token::Atom => match &lexer.symbol()[..] {
                ":IDENTITY-RELATION" => draft.identity(one_name(lexer, draft)?, lexer.line()),
                ":BASE-RELATIONS" => draft.relations(names(lexer, draft)?, lexer.line()),
                ":CONVERSE-OPERATION" if draft.calculus().is_none() => each_row(lexer, |lexer| {
                    let (relation, converse) = (one_name(lexer, draft)?, one_name(lexer, draft)?);
                    draft.converse(relation, converse, lexer.line()).map_err(|cause| lexer.error(cause))
                })?,
                ":COMPOSITION-OPERATION" => each_row(lexer, |lexer| {
                    let (ab, bc, line) = (one_name(lexer, draft)?, one_name(lexer, draft)?, lexer.line());
                    lexer.each_atom("a relation", |name| draft.entry(name.as_bytes()))?;
                    draft.end_row(ab, bc, line).map_err(|cause| lexer.error(cause))
                })?,
                key => unary_of(key, draft).map_or(Ok(()), |operation| read_unary(lexer, draft, operation))?,
            },
        }
    }
}

fn unary_of(key: &str, draft: &Draft) -> Option<Operation> {
    draft.unary_named(key.strip_prefix(':')?.strip_suffix("-OPERATION")?)
}

/// A row is a relation and its results, which may or may not have a list of their own.
fn read_unary(lexer: &mut Lexer, draft: &mut Draft, operation: Operation) -> Result<(), Error> {
    lexer.expect(Token::Open, TABLE)?;
    while lexer.enter_next(TABLE)? {
        let (operand, line, mut results) = (one_name(lexer, draft)?, lexer.line(), Vec::new());
        loop {
            let token = lexer.next()?;
            if token == Token::Close {
                break;
            }
            lexer.each_atom_from(token, "a relation", |text| {
                draft.name(text.as_bytes()).map(|name| results.push(name))
            })?;
        }
        draft.unary(operation, operand, &results, line).map_err(|cause| lexer.error(cause))?;
    }
    Ok(())
}

fn each_row(lexer: &mut Lexer, mut read_row: impl FnMut(&mut Lexer) -> Result<(), Error>) -> Result<(), Error> {
    lexer.expect(Token::Open, TABLE)?;
    while lexer.enter_next(TABLE)? {
        read_row(lexer)?;
        lexer.expect(Token::Close, "the `)` that ends the row")?;
    }
    Ok(())
}

fn names(lexer: &mut Lexer, draft: &Draft) -> Result<Vec<Name>, Error> {
    let mut names = Vec::new();
    lexer.each_atom("a relation", |text| {
        if text.starts_with("#'") {
            return Err("this calculus is code, not a table: use `validator audit --exec`".into());
        }
        draft.name(text.as_bytes()).map(|name| names.push(name))
    })?;
    Ok(names)
}

fn one_name(lexer: &mut Lexer, draft: &Draft) -> Result<Name, Error> {
    match names(lexer, draft)?[..] {
        [name] => Ok(name),
        _ => Err(lexer.error("expected exactly one relation here")),
    }
}
