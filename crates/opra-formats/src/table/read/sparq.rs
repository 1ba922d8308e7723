//! SparQ's `def-calculus`, with its operations given as tables.

use super::draft::{Draft, Relation};
use crate::text::lisp::{Lexer, Token};
use crate::{Error, Input};
use opra_calculi::Operation;

const TABLE: &str = "a table (for an operation that is code, use `validator audit --exec`)";
const END_OF_ROW: &str = "the `)` that ends the row";

pub(super) fn read(input: Input, draft: &mut Draft) -> Result<(), Error> {
    let mut lexer = Lexer::new(input);
    let mut has_calculus = false;
    loop {
        match lexer.next()? {
            Token::End if has_calculus => return Ok(()),
            Token::Open => lexer.expect(Token::Atom, "`def-calculus`")?,
            other => return Err(lexer.unexpected(other, "`(def-calculus`")),
        }
        if !lexer.symbol().ends_with("DEF-CALCULUS") {
            lexer.skip_list()?;
            continue;
        }
        if has_calculus {
            return Err(lexer.error("the file defines a second calculus"));
        }
        has_calculus = true;
        draft.expect_compositions();
        read_definition(&mut lexer, draft)?;
    }
}

fn read_definition(lexer: &mut Lexer, draft: &mut Draft) -> Result<(), Error> {
    loop {
        match lexer.next()? {
            Token::Close | Token::End => return Ok(()),
            Token::Open => lexer.skip_list()?,
            Token::Atom => read_value_of(&lexer.symbol(), lexer, draft)?,
        }
    }
}

/// Reads what follows a keyword, if it is one that makes a claim.
fn read_value_of(keyword: &str, lexer: &mut Lexer, draft: &mut Draft) -> Result<(), Error> {
    match keyword {
        ":IDENTITY-RELATION" => {
            let identity = one_relation(lexer, draft)?;
            draft.declare_identity(identity, lexer.line());
        }
        ":BASE-RELATIONS" => {
            let relations = relations(lexer, draft)?;
            draft.declare_relations(&relations, lexer.line());
        }
        ":COMPOSITION-OPERATION" => read_compositions(lexer, draft)?,
        _ => {
            let name = keyword.strip_prefix(':').and_then(|rest| rest.strip_suffix("-OPERATION"));
            if let Some(operation) = name.and_then(|name| draft.unary_named(name)) {
                read_unary(operation, lexer, draft)?;
            }
        }
    }
    Ok(())
}

/// Each row is `(A B (C …))`.
fn read_compositions(lexer: &mut Lexer, draft: &mut Draft) -> Result<(), Error> {
    lexer.expect(Token::Open, TABLE)?;
    while lexer.enter_next(TABLE)? {
        let ab = one_relation(lexer, draft)?;
        let bc = one_relation(lexer, draft)?;
        let line = lexer.line();
        lexer.each_atom("a relation", |name| draft.add_result(name.as_bytes()))?;
        draft.end_composition(ab, bc, line).map_err(|cause| lexer.error(cause))?;
        lexer.expect(Token::Close, END_OF_ROW)?;
    }
    Ok(())
}

/// Each row is a relation and then its results.
fn read_unary(operation: Operation, lexer: &mut Lexer, draft: &mut Draft) -> Result<(), Error> {
    draft.expect_unary(operation);
    lexer.expect(Token::Open, TABLE)?;
    while lexer.enter_next(TABLE)? {
        let operand = one_relation(lexer, draft)?;
        let mut line = lexer.line();
        let results = if draft.converse_is_one_relation() {
            let converse = one_relation(lexer, draft)?;
            line = lexer.line();
            lexer.expect(Token::Close, END_OF_ROW)?;
            vec![converse]
        } else {
            rest_of_row(lexer, draft)?
        };
        draft.add_unary(operation, operand, &results, line).map_err(|cause| lexer.error(cause))?;
    }
    Ok(())
}

/// The relations up to the `)` that ends the row. They may or may not have a list of their own.
fn rest_of_row(lexer: &mut Lexer, draft: &Draft) -> Result<Vec<Relation>, Error> {
    let mut relations = Vec::new();
    loop {
        let token = lexer.next()?;
        if token == Token::Close {
            return Ok(relations);
        }
        lexer.each_atom_from(token, "a relation", |name| {
            relations.push(draft.relation(name.as_bytes())?);
            Ok(())
        })?;
    }
}

/// One relation, or a list of them.
fn relations(lexer: &mut Lexer, draft: &Draft) -> Result<Vec<Relation>, Error> {
    let mut relations = Vec::new();
    lexer.each_atom("a relation", |name| {
        if name.starts_with("#'") {
            return Err("this calculus is code, not a table: use `validator audit --exec`".into());
        }
        relations.push(draft.relation(name.as_bytes())?);
        Ok(())
    })?;
    Ok(relations)
}

fn one_relation(lexer: &mut Lexer, draft: &Draft) -> Result<Relation, Error> {
    match relations(lexer, draft)?[..] {
        [relation] => Ok(relation),
        _ => Err(lexer.error("expected exactly one relation here")),
    }
}
