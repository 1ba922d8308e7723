//! Flags that a table gives nothing to apply to. Whoever gave one expects another reading, and is told.

use crate::poses::file::table::Table;
use crate::poses::meaning::heading::Direction;
use crate::poses::meaning::layout::Layout;
use crate::poses::options::{Options, Unit};

/// A warning for each such flag.
pub(super) fn warnings(table: &Table, layout: &Layout, options: &Options) -> Vec<String> {
    let mut warnings = Vec::new();
    let mut warn_if = |is_unused: bool, flag: &str, why: &str| {
        if is_unused {
            warnings.push(format!("{flag} has no effect, because {why}"));
        }
    };

    let lacks_angles = layout.direction.angles().is_none();
    let no_angles = "no column of angles is read";
    let unit = match options.unit {
        Some(Unit::Degrees) => "--degrees",
        Some(Unit::Radians) => "--radians",
        _ => "--compass",
    };
    warn_if(options.unit.is_some() && lacks_angles, unit, no_angles);
    warn_if(options.zero.is_some() && lacks_angles, "--zero", no_angles);
    let has_quaternions = matches!(layout.direction, Direction::Quaternion(..));
    warn_if(options.forward.is_some() && !has_quaternions, "--forward", "no quaternion is read");
    let is_from_positions = matches!(layout.direction, Direction::Motion | Direction::Body(_));
    warn_if(options.mirrored && is_from_positions, "--mirrored", "the headings come from the positions");

    let no_times = "no column of times is read";
    warn_if(options.time_unit.is_some() && !layout.has_time(), "--time-unit", no_times);
    warn_if(options.date_order.is_some() && !layout.has_time(), "--day-first or --month-first", no_times);

    let has_own_names = table.fixed_format.is_some() || table.has_records || table.may_be_one_of_many;
    let own_names = "this format names its own columns";
    warn_if(!options.columns.is_empty() && has_own_names, "--columns", own_names);
    warn_if(options.header_rows.is_some() && has_own_names, "--header-rows", own_names);
    warn_if(options.wide && table.fixed_format.is_some(), "--wide", own_names);
    warnings
}
