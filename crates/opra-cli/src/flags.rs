//! The flags that several commands share.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use opra::any::{AnyCalculus, Expected};
use opra::{Format, Granularity};

#[derive(Args)]
pub struct M {
    /// The granularity: each o-point has 4m sectors
    #[arg(long, allow_hyphen_values = true)]
    pub m: Granularity,
}

/// OPRA at a granularity, or another calculus.
#[derive(Args)]
pub struct Choice {
    /// The granularity: each o-point has 4m sectors
    #[arg(long, allow_hyphen_values = true, required_unless_present = "calculus")]
    m: Option<Granularity>,
    /// Another calculus: opra-star (with --m), lr, single-cross, double-cross, dra-24, dra-72, dra-80 or cardinal
    #[arg(long, value_name = "NAME")]
    calculus: Option<String>,
}

impl Choice {
    pub fn get(&self) -> Result<AnyCalculus, opra::Error> {
        Ok(AnyCalculus::named(self.calculus.as_deref().unwrap_or("opra"), self.m)?)
    }
}

/// The same for a file of networks, which may state it.
#[derive(Args)]
pub struct ChoiceForFile {
    /// The granularity: each o-point has 4m sectors [default: the one that the file states]
    #[arg(long, allow_hyphen_values = true)]
    m: Option<Granularity>,
    /// Another calculus: opra-star, lr, single-cross, double-cross, dra-24, dra-72, dra-80 or cardinal
    /// [default: the one that the file states]
    #[arg(long, value_name = "NAME")]
    calculus: Option<String>,
}

impl ChoiceForFile {
    pub fn get(&self) -> Result<Expected, opra::Error> {
        Ok(Expected::named(self.calculus.as_deref(), self.m)?)
    }
}

#[derive(Args)]
pub struct Output {
    /// Print JSON, one line a network
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// The format to print [default: that of a network read, else sparq]
    #[arg(long, ignore_case = true, value_parser = format_parser())]
    format: Option<Format>,
}

impl Output {
    pub fn format_or(&self, default: Format) -> Format {
        if self.json { Format::Json } else { self.format.unwrap_or(default) }
    }
}

pub fn format_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::NAMES).try_map(|name| name.parse::<Format>())
}
