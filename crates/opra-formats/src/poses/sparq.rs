//! SparQ's scenes: `((A x y dx dy) …)`.

use super::reader::{Reader, Table};
use super::row::Texts;
use crate::text::input::numbered;
use crate::text::lisp::{Lexer, Token};
use crate::{Error, Input};
use opra_relation::excerpt;
use std::collections::HashSet;

const POINT: &str = "an o-point as (name x y dx dy)";

pub(super) fn read(input: Input, reader: &mut Reader<'_>) -> Result<(), Error> {
    let (title, mut lexer) = (input.title(), Lexer::new(input));
    for place in 0.. {
        match lexer.next()? {
            Token::End => break,
            Token::Open => read_scene(&mut lexer, numbered(&title, place), reader)?,
            other => return Err(lexer.unexpected(other, "the `(` that starts a scene")),
        }
    }
    Ok(())
}

fn read_scene(lexer: &mut Lexer, title: String, reader: &mut Reader<'_>) -> Result<(), Error> {
    let columns = ["id", "x", "y", "dx", "dy"].map(String::from).into();
    let table = Table { title, columns, may_be_one_of_many: true, ..Table::default() };
    let (mut rows, mut symbols) = (reader.begin(&table).map_err(|cause| lexer.error(cause))?, HashSet::new());
    while lexer.enter_next(POINT)? {
        let mut fields: [String; 5] = Default::default();
        for (place, field) in fields.iter_mut().enumerate() {
            lexer.expect(Token::Atom, POINT)?;
            if place == 0 && !symbols.insert(lexer.symbol()) {
                return Err(lexer.error(format!("the id `{}` is repeated", excerpt(lexer.atom()))));
            }
            lexer.atom().clone_into(field);
        }
        lexer.expect(Token::Close, "the `)` that ends (name x y dx dy)")?;
        rows.add(&Texts(lexer.line(), &fields)).map_err(|cause| lexer.error(cause))?;
    }
    rows.end()
}
