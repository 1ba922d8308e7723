//! Every `console` block of the README and the manual prints what it shows. A line `...` stands
//! for any lines, and `[..]` for any text in one. Each page starts in a copy of `docs/examples/`.

use crate::run::{files_in, repository, shell};

/// Each command with the lines shown below it.
fn examples(page: &str) -> Vec<(String, Vec<&str>)> {
    let (mut examples, mut in_console) = (Vec::<(String, Vec<&str>)>::new(), false);
    for line in page.lines() {
        if line.starts_with("```") {
            in_console = line == "```console";
        } else if let (true, Some(command)) = (in_console, line.strip_prefix("$ ")) {
            examples.push((command.to_owned(), Vec::new()));
        } else if in_console {
            match examples.last_mut().expect("a console block starts with a command") {
                (command, _) if command.ends_with('\\') => command.extend(["\n", line]),
                (_, shown) => shown.push(line),
            }
        }
    }
    examples
}

fn line_matches(shown: &str, printed: &str) -> bool {
    let Some((start, rest)) = shown.split_once("[..]") else { return shown == printed };
    printed.strip_prefix(start).is_some_and(|tail| {
        (0..=tail.len()).any(|skipped| tail.get(skipped..).is_some_and(|tail| line_matches(rest, tail)))
    })
}

fn lines_match(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        ["...", rest @ ..] => (0..=printed.len()).any(|skipped| lines_match(rest, &printed[skipped..])),
        [first, rest @ ..] => {
            printed.first().is_some_and(|line| line_matches(first, line)) && lines_match(rest, &printed[1..])
        }
    }
}

#[test]
fn wildcards_skip_no_more_than_they_say() {
    assert!(lines_match(&["a [..] s", "...", "z"], &["a 1.5 s", "b", "c", "z"]));
    assert!(!lines_match(&["a [..] s", "..."], &["a 1.5 ms!"]) && !lines_match(&["a"], &["a", "b"]));
}

#[test]
fn the_manual_shows_what_the_commands_print() {
    let pages = [vec![repository().join("README.md")], files_in(&repository().join("docs"))].concat();
    let (mut count, mut wrong) = (0, String::new());
    for page in pages.iter().filter(|page| page.extension().is_some_and(|ending| ending == "md")) {
        let folder = tempfile::tempdir().unwrap();
        for file in files_in(&repository().join("docs/examples")) {
            std::fs::copy(&file, folder.path().join(file.file_name().unwrap())).unwrap();
        }
        for (command, shown) in examples(&std::fs::read_to_string(page).unwrap()) {
            let (_, printed) = shell(folder.path(), &command);
            count += 1;
            if !lines_match(&shown, &Vec::from_iter(printed.lines())) {
                wrong += &format!("\n{}:\n$ {command}\n{printed}", page.display());
            }
        }
    }
    assert!(count > 0 && wrong.is_empty(), "these print something else than is shown:\n{wrong}");
}
