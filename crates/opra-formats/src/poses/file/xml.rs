//! What all XML has: a root that tells its kind, and text with markup in it. Of the kinds, only GPX is read.

use crate::Input;
use opra_relation::excerpt;
use quick_xml::escape::unescape;
use quick_xml::events::Event;

/// The name of the root element in lower case, if the input is XML.
pub(super) fn root(input: &Input) -> Option<String> {
    let head = input.head().trim_start();
    if !head.starts_with('<') {
        return None;
    }
    let mut xml = quick_xml::Reader::from_str(head);
    loop {
        match xml.read_event().ok()? {
            Event::Start(element) | Event::Empty(element) => {
                let name = element.local_name().into_inner().to_lowercase();
                // A sheet's title, or the name of its first column, may stand in angle brackets too.
                let is_xml = name == "gpx" || head.starts_with("<?xml") || head.contains("</") || head.contains("/>");
                return is_xml.then_some(name);
            }
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// The cause of the error for XML that is no GPX.
pub(super) fn refusal(root: &str) -> String {
    let (kind, remedy) = match root {
        "kml" => ("KML", "to GPX, as with `gpsbabel -i kml -f FILE -o gpx -F OUT`"),
        "trainingcenterdatabase" => ("TCX", "to GPX, as with `gpsbabel -i gtrnctr -f FILE -o gpx -F OUT`"),
        "fcd-export" => ("SUMO's floating car data", "to CSV with SUMO's `xml2csv.py FILE`, and give --compass"),
        "html" => ("a web page", "to CSV, or download the data itself"),
        _ => ("another kind", "to CSV, as with pandas.read_xml(FILE, xpath=ROWS).to_csv(OUT)"),
    };
    format!(
        "this is XML with the root `<{}>`, which is {kind}, and only GPX is read: convert it {remedy}",
        excerpt(root)
    )
}

/// The text that an element's content stands for: without comments, and with references replaced outside CDATA.
pub(super) fn content(written: &str) -> String {
    let mut text = String::new();
    let mut rest = written;
    loop {
        let (plain, markup) = rest.split_at(rest.find('<').unwrap_or(rest.len()));
        text += &unescape(plain).unwrap_or(plain.into());
        if let Some(inside) = markup.strip_prefix("<![CDATA[") {
            let (verbatim, after) = inside.split_once("]]>").unwrap_or((inside, ""));
            text += verbatim;
            rest = after;
        } else if let Some((_, after)) = markup.split_once(if markup.starts_with("<!--") { "-->" } else { ">" }) {
            rest = after;
        } else {
            return text.trim().to_owned();
        }
    }
}
