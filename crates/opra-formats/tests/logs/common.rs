use opra_formats::Error;
use opra_formats::log::Options;
use opra_formats::scene::Unit;

/// Options as the command's flags would give them.
pub fn options(flags: &str) -> Options {
    let mut options = Options::default();
    for flag in flags.split_whitespace() {
        match (flag, flag.split_once('=')) {
            ("radians", _) => options.unit = Some(Unit::Radians),
            ("degrees", _) => options.unit = Some(Unit::Degrees),
            ("compass", _) => options.unit = Some(Unit::Compass),
            ("y-down", _) => options.y_down = true,
            (_, Some((role, name))) => options.roles.push((role.into(), name.into())),
            _ => options.columns = flag.split(',').map(String::from).collect(),
        }
    }
    options
}

#[track_caller]
pub fn assert_fails<T: std::fmt::Debug>(result: Result<T, Error>, line: u64, cause: &str) {
    let error = result.unwrap_err();
    assert!(error.line == Some(line) && error.cause.contains(cause), "{error}");
}
