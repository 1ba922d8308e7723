//! Fills a table from a file, and works out its m.

use super::other::{Claim, Claims};
use super::{MOST_ROWS, Name, Table};
use crate::Error;
use opra_calculi::{Calculus, Operation};
use opra_relation::{BaseRelation, Granularity, excerpt};

/// A table being read. Until m is known, names are read at the largest.
pub(in crate::table) struct Draft {
    table: Table,
    /// For another calculus: the rows with one operand. Names are then the numbers of its relations.
    other: Option<Claims>,
    m_is_known: bool,
    main_file: String,
    /// The file being read.
    pub(in crate::table) file: String,
}

impl Draft {
    pub(in crate::table) fn new(file: &str, m: Option<Granularity>) -> Result<Self, Error> {
        let largest = Granularity::new(Table::MAX_M).expect("a granularity");
        let table = Table::new(m.unwrap_or(largest)).map_err(|cause| Error::of(file, cause))?;
        Ok(Self { table, other: None, m_is_known: m.is_some(), main_file: file.to_owned(), file: file.to_owned() })
    }

    pub(in crate::table) fn of_calculus(file: &str, calculus: &Calculus) -> Result<Self, Error> {
        let (operations, rows) = Default::default();
        let claims = Claims { calculus: calculus.clone(), operations, rows, identity: None, relations: None };
        Ok(Self { other: Some(claims), ..Self::new(file, None)? })
    }

    pub(in crate::table) fn calculus(&self) -> Option<&Calculus> {
        self.other.as_ref().map(|claims| &claims.calculus)
    }

    /// The operation with one operand that has this name, if the table is of another calculus that has it.
    pub(in crate::table) fn unary_named(&self, name: &str) -> Option<Operation> {
        let operations = Operation::unary(self.calculus()?.arity());
        operations.iter().copied().find(|operation| operation.name().eq_ignore_ascii_case(name))
    }

    pub(in crate::table) fn unary(
        &mut self,
        operation: Operation,
        operand: Name,
        results: &[Name],
        line: u64,
    ) -> Result<(), String> {
        let claims =
            self.other.as_mut().filter(|claims| Operation::unary(claims.calculus.arity()).contains(&operation));
        let claims = claims.ok_or_else(|| format!("this calculus has no {}", operation.name()))?;
        if claims.operations.iter().all(|(listed, _)| *listed != operation) {
            claims.operations.push((operation, self.file.clone()));
        }
        let results = results.iter().map(|name| name.number()).collect();
        claims.rows.push(Claim { operation, operands: vec![operand.number()], results, line });
        check_rows(claims.rows.len())
    }

    /// The claims of a table of another calculus, unless it has none.
    pub(in crate::table) fn into_claims(self) -> Option<Claims> {
        let (mut claims, table, operation) = (self.other?, self.table, Operation::Composition);
        claims.rows.extend(table.rows.iter().enumerate().map(|(place, row)| Claim {
            operation,
            operands: vec![row.ab.number(), row.bc.number()],
            results: table.entries_of(place).iter().map(|name| name.number()).collect(),
            line: row.line,
        }));
        claims.operations.splice(..0, table.composition_file.map(|file| (operation, file)));
        claims.identity = table.identity.map(|(name, _)| name.number());
        claims.relations = table.relations.map(|names| names.iter().map(|(name, _)| name.number()).collect());
        (!claims.operations.is_empty()).then_some(claims)
    }

    /// Takes m from a statement in the file.
    pub(in crate::table) fn state_m(&mut self, m: Granularity) -> Result<(), String> {
        if self.m_is_known && m != self.table.m {
            return Err(format!("the file is for m = {m}, but m = {} was asked for", self.table.m));
        }
        (self.table.m, self.m_is_known) = (Table::new(m)?.m, true);
        Ok(())
    }

    #[inline]
    pub(in crate::table) fn name(&self, text: &[u8]) -> Result<Name, String> {
        if let Some(calculus) = self.calculus() {
            return calculus
                .relation(&String::from_utf8_lossy(text))
                .map(Name::numbered)
                .map_err(|error| error.to_string());
        }
        match Name::plain(text) {
            Some(name) if name.largest_sector() < self.table.m.sectors() => Ok(name),
            _ => self.unusual_name(&String::from_utf8_lossy(text)),
        }
    }

    fn unusual_name(&self, text: &str) -> Result<Name, String> {
        use opra_relation::Error::{SectorOutOfRange, WordUnavailable};
        BaseRelation::parse(self.table.m, text).map(Name::of).map_err(|error| match error {
            WordUnavailable { .. } if !self.m_is_known => {
                format!("`{}` is in words, whose meaning depends on m: give --m", excerpt(text))
            }
            SectorOutOfRange { sector, .. } if !self.m_is_known => {
                format!("sector {sector} is too large for any m up to the limit of {}", Table::MAX_M)
            }
            other => other.to_string(),
        })
    }

    /// Adds an entry to the row that `end_row` will close.
    #[inline]
    pub(in crate::table) fn entry(&mut self, text: &[u8]) -> Result<(), String> {
        let name = self.name(text)?;
        self.table.entries.push(name);
        Ok(())
    }

    /// Adds the entries of a list that blanks, commas or semicolons separate.
    pub(in crate::table) fn entries(&mut self, list: &[u8]) -> Result<(), String> {
        if !list.is_ascii() {
            let text = String::from_utf8_lossy(list);
            let mut names = text.split(|c: char| c.is_whitespace() || ",;".contains(c)).filter(|name| !name.is_empty());
            return names.try_for_each(|name| self.entry(name.as_bytes()));
        }
        let mut names =
            list.split(|&byte| byte <= b' ' || byte == b',' || byte == b';').filter(|name| !name.is_empty());
        names.try_for_each(|name| self.entry(name))
    }

    pub(in crate::table) fn end_row(&mut self, ab: Name, bc: Name, line: u64) -> Result<(), String> {
        self.expect_compositions();
        self.table.end_row(ab, bc, line)
    }

    pub(in crate::table) fn expect_compositions(&mut self) {
        self.table.composition_file.get_or_insert_with(|| self.file.clone());
    }

    pub(in crate::table) fn expect_converses(&mut self) {
        self.table.converse_file.get_or_insert_with(|| self.file.clone());
    }

    pub(in crate::table) fn converse(&mut self, relation: Name, converse: Name, line: u64) -> Result<(), String> {
        if self.other.is_some() {
            return self.unary(Operation::Converse, relation, &[converse], line);
        }
        self.expect_converses();
        self.table.converses.push((relation, converse, line));
        check_rows(self.table.converses.len())
    }

    pub(in crate::table) fn identity(&mut self, name: Name, line: u64) {
        self.table.identity = Some((name, line));
    }

    pub(in crate::table) fn relations(&mut self, names: Vec<Name>, line: u64) {
        self.table.relations = Some(names.into_iter().map(|name| (name, line)).collect());
    }

    /// Settles m, and checks every name against it.
    pub(in crate::table) fn finish(mut self) -> Result<Table, Error> {
        let table = &self.table;
        if table.composition_file.is_none() && table.converse_file.is_none() {
            return Err(no_table(&self.main_file));
        }
        let (main, compositions) = (&self.main_file[..], table.composition_file().unwrap_or(""));
        let converses = table.converse_file().unwrap_or("");
        // Only what a table lists things by tells m: a wrong entry must not.
        let listed = table.relations.iter().flatten().map(|&(name, line)| (name, main, line));
        let operands = table.rows.iter().flat_map(|row| [row.ab, row.bc].map(|name| (name, compositions, row.line)));
        let keys = listed.chain(operands).chain(table.converses.iter().map(|&(name, _, line)| (name, converses, line)));
        let m = if self.m_is_known { table.m } else { infer_m(keys.clone(), main)? };

        let entries = (0..table.rows.len()).filter_map(|place| {
            let largest = table.entries_of(place).iter().max_by_key(|name| name.largest_sector());
            Some((*largest?, compositions, table.rows[place].line))
        });
        let values = table
            .converses
            .iter()
            .map(|&(_, name, line)| (name, converses, line))
            .chain(table.identity.map(|(name, line)| (name, main, line)));
        if let Some((name, file, line)) =
            keys.chain(entries).chain(values).find(|(name, ..)| name.largest_sector() >= m.sectors())
        {
            let cause = opra_relation::Error::SectorOutOfRange { sector: name.largest_sector().to_string(), m };
            let advice = if self.m_is_known { "" } else { " (m was taken from the rows; if that is wrong, give --m)" };
            return Err(Error::at(file, line, format!("{cause}{advice}")));
        }
        self.table.m = m;
        Ok(self.table)
    }
}

pub(in crate::table) const WANTED: &str =
    "GQR's .comp, .conv or .spec, SparQ's def-calculus, CSV with the header ab,bc,ac, or JSON";

pub(in crate::table) fn no_table(file: &str) -> Error {
    Error::of(file, format!("no table found: expected {WANTED}"))
}

fn check_rows(rows: usize) -> Result<(), String> {
    if rows > MOST_ROWS { Err(format!("the table is past the limit of {MOST_ROWS} rows")) } else { Ok(()) }
}

/// A table lists every sector, so m is determined if 0 to 4m − 1 all occur and nothing else does.
fn infer_m<'a>(keys: impl Iterator<Item = (Name, &'a str, u64)>, main_file: &str) -> Result<Granularity, Error> {
    let (mut seen, mut largest) = (0_u128, None);
    for (name, file, line) in keys {
        let before = seen.checked_ilog2();
        seen |= 1 << name.1 | 1 << name.largest_sector() | if name.0 == Name::SAME { 0 } else { 1 << name.0 };
        if seen.checked_ilog2() > before {
            largest = Some((name.largest_sector(), file, line));
        }
    }
    let Some((sector, file, line)) = largest else {
        return Err(Error::of(main_file, "the table has no rows, so m is unknown: give --m"));
    };
    let m = Granularity::new((sector + 1) / 4)
        .ok()
        .filter(|m| seen.trailing_ones() == m.sectors() && m.sectors() == sector + 1);
    m.ok_or_else(|| {
        Error::at(
            file,
            line,
            format!("the rows do not determine m (the largest sector, {sector}, is on this line): give --m"),
        )
    })
}
