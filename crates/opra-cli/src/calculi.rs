//! `qualify`, `witness` and `realize` with `--calculus`.

use crate::batch::Networks;
use crate::ending::{Ending, Failure, print, tell};
use crate::save::{SolutionFiles, save_picture};
use opra::calculi::{self, Answer, Calculus};
use opra::formats::write_atomically;
use opra::{Certificates, Format, Input, Options, Outcome, Unit, Writer, excerpt};
use rayon::prelude::*;
use std::io::Write;
use std::path::Path;
use std::time::Instant;

pub fn qualify(calculus: &Calculus, file: &Path, unit: Option<Unit>, format: Format, out: &mut dyn Write) -> Ending {
    let mut writer = Writer::new(out, format);
    calculi::qualify(Input::open(file)?, calculus, unit)?.iter().try_for_each(|answer| answer.write(&mut writer))?;
    Ok(Outcome::Yes)
}

pub fn witness(calculus: &Calculus, names: [&str; 3], json: bool, svg: Option<&Path>, out: &mut dyn Write) -> Ending {
    let answer = calculi::witness(calculus, names, &Options::default())?;
    svg.map_or(Ok(()), |path| save_picture(path, answer.to_svg()))?;
    print(&answer, json, out).map(|()| answer.verdict.outcome())
}

pub fn realize(
    calculus: &Calculus,
    arguments: &Networks,
    options: &Options,
    files: &SolutionFiles,
    out: &mut dyn Write,
) -> Ending {
    arguments.start_threads()?;
    let input = Input::open(&arguments.file)?;
    let file = input.name().to_owned();
    let (format, networks, warnings) = calculi::read_networks(input, calculus)?;
    warnings.iter().for_each(|warning| tell("warning", warning));

    let start = Instant::now();
    let decide = |network: &calculi::Network| {
        calculi::realize(network, options)
            .map_err(|error| format!("{file}: network `{}`: {error}", excerpt(network.name())).into())
    };
    let answers: Vec<Answer> = networks.par_iter().with_max_len(1).map(decide).collect::<Result<_, Failure>>()?;
    arguments.tell_time(start.elapsed());

    let mut writer =
        Writer::new(out, arguments.output.format_or(if format == Format::Gqr { Format::Sparq } else { format }));
    for (place, answer) in answers.iter().enumerate() {
        files.save(place, answers.len(), || answer.to_svg(), || answer.figure.as_ref()?.to_csv())?;
        if arguments.quiet {
            writeln!(writer.output(), "{}: {}", answer.network.name().escape_debug(), answer.verdict)?;
        } else {
            answer.write(&mut writer)?;
        }
    }
    if let Some(path) = &arguments.certificate {
        let certificates = answers.iter().filter_map(|answer| answer.certificate.clone()).collect();
        let file =
            Certificates { m: calculus.translation_m(), calculus: Some(calculus.name().to_owned()), certificates };
        write_atomically(path, |out| file.write(out))?;
    }
    Ok(answers.iter().map(|answer| answer.verdict.outcome()).max().unwrap_or(Outcome::Yes))
}
