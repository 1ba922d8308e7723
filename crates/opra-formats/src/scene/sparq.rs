//! SparQ's scenes: `((A x y dx dy) …)`.

use super::{Draft, Scene, Written};
use crate::lisp::{Lexer, Token};
use crate::{Error, Input};
use opra_relation::excerpt;
use std::collections::HashSet;

const POINT: &str = "an o-point as (name x y dx dy)";

pub(super) fn read(input: Input) -> Result<Vec<Scene>, Error> {
    let (title, mut lexer, mut scenes) = (input.title(), Lexer::new(input), Vec::new());
    loop {
        match lexer.next()? {
            Token::End => return Ok(scenes),
            Token::Open => {
                scenes.push(read_scene(&mut lexer, Draft::new(crate::input::numbered(&title, scenes.len())))?)
            }
            other => return Err(lexer.unexpected(other, "the `(` that starts a scene")),
        }
    }
}

fn read_scene(lexer: &mut Lexer, mut draft: Draft) -> Result<Scene, Error> {
    let mut symbols = HashSet::new();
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
        let [id, x, y, dx, dy] = &fields;
        draft.add(id, [x, y], Written::Vector(dx, dy)).map_err(|cause| lexer.error(cause))?;
    }
    Ok(draft.scene)
}
