//! SparQ's scenes: `((A x y dx dy) …)` for o-points, `(A x y)` for a point and `(a x1 y1 x2 y2)` for a dipole.

use super::table::{Table, Texts};
use crate::poses::options::Subject;
use crate::poses::reader::Reader;
use crate::text::input::numbered;
use crate::text::lisp::{Lexer, Token};
use crate::{Error, Input};
use opra_relation::excerpt;
use std::collections::HashSet;

pub(super) fn read(input: Input, reader: &mut Reader<'_>) -> Result<(), Error> {
    let title = input.title();
    let mut lexer = Lexer::new(input);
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
    let subject = reader.subject;
    let shape = format!("(name {})", subject.numbers().join(" "));
    let wanted = format!("an {} as {shape}", subject.noun());
    let wanted_end = format!("the `)` that ends {shape}");

    let columns = ["id"].iter().chain(subject.numbers()).map(|name| name.to_string()).collect();
    let table = Table { title, line: Some(lexer.line()), columns, may_be_one_of_many: true, ..Table::default() };
    let mut rows = reader.begin(table)?;
    let mut symbols = HashSet::new();
    while lexer.enter_next(&wanted)? {
        lexer.expect(Token::Atom, &wanted)?;
        // As in Lisp, `a` and `A` are one o-point. The names of points and dipoles keep their letter case.
        if subject == Subject::Poses && !symbols.insert(lexer.symbol()) {
            return Err(lexer.error(format!("the id `{}` is repeated", excerpt(lexer.atom()))));
        }
        let mut cells = vec![lexer.atom().to_owned()];
        for _ in subject.numbers() {
            lexer.expect(Token::Atom, &wanted)?;
            cells.push(lexer.atom().to_owned());
        }
        lexer.expect(Token::Close, &wanted_end)?;
        rows.add(&Texts { line: lexer.line(), cells: &cells })?;
    }
    rows.end()
}
