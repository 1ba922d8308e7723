//! Points and dipoles from CSV, JSON or SparQ's scenes, exactly as their numbers are written.

use super::shown::{Figure, columns};
use crate::scene::{LARGEST_MIB, check_count};
use crate::text::decimal::{Commas, parse_decimal};
use crate::text::input::numbered;
use crate::text::lisp::{Lexer, Token};
use crate::text::sheet::Header;
use crate::text::{json, resemblance};
use crate::{Error, Format, Input};
use opra_calculi::{Kind, Object, Vector};
use opra_geom::{BigInt, BigRational};
use opra_relation::excerpt;
use std::collections::HashSet;

const ID: &[&str] = &["id", "name", "label"];
const POINT: [&[&str]; 2] = [&["x"], &["y"]];
const DIPOLE: [&[&str]; 4] =
    [&["x1", "sx", "start_x"], &["y1", "sy", "start_y"], &["x2", "ex", "end_x"], &["y2", "ey", "end_y"]];
/// Many different fractions would make every coordinate this long.
const DENOMINATOR_BITS: u64 = 1 << 14;

/// Reads every figure of an input. O-points are read as a [`scene`](crate::scene).
pub fn read(input: Input, kind: Kind) -> Result<Vec<Figure>, Error> {
    let mut input = input.limited(LARGEST_MIB)?;
    let (name, title) = (input.name().to_owned(), input.title());
    let wanted: Vec<&[&str]> = [&[ID][..], if kind == Kind::Dipole { &DIPOLE } else { &POINT }].concat();
    let drafts = match (Header::find(&input, &wanted), Format::bracketed(&input)) {
        _ if kind == Kind::Oriented => return Err(Error::of(&name, "o-points are read as a scene")),
        (Some(header), _) => vec![read_csv(&mut input, &header, &wanted)?],
        (None, Some(Format::Sparq)) => read_sparq(input, kind)?,
        (None, Some(_)) => read_json(&mut input, kind)?,
        (None, None) => {
            let needed = [&["id"], columns(kind)].concat();
            return Err(resemblance::misfit(&input, "scene", &needed, "CSV, JSON or a SparQ scene"));
        }
    };
    if drafts.is_empty() || drafts.iter().any(|draft| draft.ids.is_empty()) {
        return Err(Error::of(&name, "a scene has no objects"));
    }
    Ok(drafts.into_iter().enumerate().map(|(place, draft)| draft.finish(&numbered(&title, place), kind)).collect())
}

fn read_csv(input: &mut Input, header: &Header, wanted: &[&[&str]]) -> Result<Draft, Error> {
    let (places, mut draft) = (Vec::from_iter(wanted.iter().filter_map(|names| header.column(names))), Draft::new());
    let mut commas = Commas::default();
    header.each_row(input, wanted, |row| {
        if row.may_be_totals(places[0]) {
            return Err("this may be a row of totals: delete it, or put its name in quotes".into());
        }
        let cells = || places[1..].iter().map(|&place| row.cell(place));
        cells().filter(|cell| !cell.is_empty()).try_for_each(|cell| commas.parse(cell, row.line).map(drop))?;
        draft.add(
            row.text(places[0]),
            Vec::from_iter(cells().map(|cell| cell.replace(',', "."))).iter().map(String::as_str),
        )
    })?;
    commas.check().map_err(|(line, cause)| Error::at(input.name(), line, cause))?;
    Ok(draft)
}

fn read_sparq(input: Input, kind: Kind) -> Result<Vec<Draft>, Error> {
    let (mut lexer, mut drafts) = (Lexer::new(input), Vec::new());
    let wanted = format!("an object as (name {})", columns(kind).join(" "));
    loop {
        match lexer.next()? {
            Token::End => return Ok(drafts),
            Token::Open => {}
            other => return Err(lexer.unexpected(other, "the `(` that starts a scene")),
        }
        let mut draft = Draft::new();
        while lexer.enter_next(&wanted)? {
            let mut atom = |_| lexer.expect(Token::Atom, &wanted).map(|()| lexer.atom().to_owned());
            let fields: Vec<String> = (0..=columns(kind).len()).map(&mut atom).collect::<Result<_, _>>()?;
            lexer.expect(Token::Close, &format!("the `)` that ends {wanted}"))?;
            draft.add(&fields[0], fields[1..].iter().map(String::as_str)).map_err(|cause| lexer.error(cause))?;
        }
        drafts.push(draft);
    }
}

fn read_json(input: &mut Input, kind: Kind) -> Result<Vec<Draft>, Error> {
    let (text, mut drafts) = (input.text()?, Vec::new());
    for value in json::values(input.name(), &text)? {
        let list = if value.is_array() { value } else { value.object()?.require("points")? };
        let mut draft = Draft::new();
        for value in list.array()? {
            let object = value.object()?;
            let exact = object.get("exact")?.map(|exact| exact.object()).transpose()?;
            let number = |key: &&str| {
                let exact = exact.as_ref().map(|exact| exact.text(key)).transpose()?.flatten();
                exact.filter(|text| parse_decimal(text).is_ok()).map_or_else(|| object.require(key)?.text(), Ok)
            };
            let numbers: Vec<String> = columns(kind).iter().map(number).collect::<Result<_, _>>()?;
            let id = object.require("id")?.text()?;
            draft.add(&id, numbers.iter().map(String::as_str)).map_err(|cause| value.error(cause))?;
        }
        drafts.push(draft);
    }
    Ok(drafts)
}

struct Draft {
    ids: Vec<String>,
    seen: HashSet<String>,
    numbers: Vec<Vec<BigRational>>,
    /// It makes every number whole.
    scale: BigInt,
}

impl Draft {
    fn new() -> Self {
        Self { ids: Vec::new(), seen: HashSet::new(), numbers: Vec::new(), scale: 1.into() }
    }

    fn add<'a>(&mut self, id: &str, cells: impl Iterator<Item = &'a str>) -> Result<(), String> {
        if id.is_empty() {
            return Err("an object has no id".into());
        } else if !self.seen.insert(id.to_owned()) {
            return Err(format!("the id `{}` is repeated", excerpt(id)));
        }
        check_count(self.seen.len())?;
        let of_object = |cause: String| format!("object `{}`: {cause}", excerpt(id));
        let number =
            |cell: &str| if cell.is_empty() { Err("a coordinate is missing".into()) } else { parse_decimal(cell) };
        let numbers: Vec<BigRational> = cells.map(number).collect::<Result<_, _>>().map_err(of_object)?;
        if numbers[..2] == numbers[2..] {
            return Err(of_object("a dipole's start and end must differ".into()));
        }
        numbers.iter().for_each(|number| self.scale *= (number * &self.scale).denom());
        if self.scale.bits() > DENOMINATOR_BITS {
            return Err(format!("the numbers' common denominator is past the limit of {DENOMINATOR_BITS} bits"));
        }
        self.ids.push(id.to_owned());
        self.numbers.push(numbers);
        Ok(())
    }

    fn finish(self, name: &str, kind: Kind) -> Figure {
        let whole = |number: &BigRational| (number * &self.scale).to_integer();
        let vector = |pair: &[BigRational]| Vector::of_integers(whole(&pair[0]), whole(&pair[1]));
        let object =
            |numbers: &Vec<BigRational>| Object::dipole(vector(numbers), &vector(&numbers[numbers.len() - 2..]));
        let objects = self.numbers.iter().map(object).collect();
        Figure::new(name, kind, self.ids, objects)
    }
}
