//! SparQ's networks: `((A 0_0 B) (B (1_4 2_4) C))`.

use super::Collection;
use crate::lisp::{Lexer, Token};
use crate::{Error, Input};
use std::collections::HashMap;

pub(super) fn read(input: Input, collection: &mut Collection) -> Result<(), Error> {
    let mut lexer = Lexer::new(input);
    loop {
        match lexer.next()? {
            Token::End => return Ok(()),
            Token::Open => read_network(&mut lexer, collection)?,
            other => return Err(lexer.unexpected(other, "the `(` that starts a network")),
        }
    }
}

fn read_network(lexer: &mut Lexer, collection: &mut Collection) -> Result<(), Error> {
    let network = collection.start(&lexer.take_title()).map_err(|cause| lexer.error(cause))?;
    // Lisp reads `a` and `A` as one symbol. The first spelling names the node.
    let mut nodes: HashMap<String, usize> = HashMap::new();
    let mut node = |lexer: &mut Lexer, collection: &mut Collection| {
        lexer.expect(Token::Atom, "a node, as in (A 0_0 B)")?;
        if let Some(&known) = nodes.get(&lexer.symbol()) {
            return Ok(known);
        }
        let new = collection.node(network, lexer.atom()).map_err(|cause| lexer.error(cause))?;
        nodes.insert(lexer.symbol(), new);
        Ok::<usize, Error>(new)
    };
    while lexer.enter_next("a constraint such as (A 0_0 B)")? {
        let from = node(lexer, collection)?;
        let mut set = collection.new_set().map_err(|cause| lexer.error(cause))?;
        lexer.each_atom("a relation", |name| set.insert_named(name).map_err(|error| error.to_string()))?;
        let to = node(lexer, collection)?;
        lexer.expect(Token::Close, "the `)` that ends the constraint")?;
        collection.constrain(network, from, to, set).map_err(|cause| lexer.error(cause))?;
    }
    Ok(())
}
