//! How much more memory this process may take, as far as Linux tells.

use crate::Error;
use std::path::Path;
use std::sync::LazyLock;

/// The text of a file, by its path. The tests pass files of their own.
type Files<'a> = &'a dyn Fn(&Path) -> Option<String>;

/// Assumed where the system does not say how much memory it has.
const ASSUMED_BYTES: u64 = 16 << 30;
/// Under a limit on addresses, one part in this many is left for stacks and the allocator's reserves.
const RESERVED_SHARE: u64 = 8;

/// Where a version of control groups keeps its figures.
struct Groups {
    /// Its name in `/proc/self/cgroup`.
    controller: &'static str,
    root: &'static str,
    limit: &'static str,
    usage: &'static str,
    /// The entries of `memory.stat` for cached files, which count as used but give way.
    caches: [&'static str; 2],
}

const GROUPS_V1: Groups = Groups {
    controller: "memory",
    root: "/sys/fs/cgroup/memory",
    limit: "memory.limit_in_bytes",
    usage: "memory.usage_in_bytes",
    caches: ["total_inactive_file", "total_active_file"],
};

const GROUPS_V2: Groups = Groups {
    controller: "",
    root: "/sys/fs/cgroup",
    limit: "memory.max",
    usage: "memory.current",
    caches: ["inactive_file", "active_file"],
};

/// Fails if work on this many nodes needs more bytes than are available.
pub(super) fn check(nodes: usize, needed: u128, available: u64) -> Result<(), Error> {
    if needed > u128::from(available) { Err(Error::TooLarge { nodes, needed, available }) } else { Ok(()) }
}

/// The bytes that this process could still take when it first asked.
pub(super) fn available() -> u64 {
    static ROOM: LazyLock<Option<u64>> = LazyLock::new(|| least_room(&|path| std::fs::read_to_string(path).ok()));
    ROOM.unwrap_or(ASSUMED_BYTES)
}

/// The least room that the machine, the process's own limits and the control groups leave.
fn least_room(files: Files<'_>) -> Option<u64> {
    let rooms = [
        kilobytes_after(files, "/proc/meminfo", "MemAvailable:"),
        room_in_process(files, "Max address space", "VmSize:"),
        room_in_process(files, "Max data size", "VmData:"),
        room_in_groups(files, &GROUPS_V1),
        room_in_groups(files, &GROUPS_V2),
    ];
    rooms.into_iter().flatten().min()
}

/// What `ulimit` leaves.
fn room_in_process(files: Files<'_>, limit_key: &str, usage_key: &str) -> Option<u64> {
    let limit = number_after(files, Path::new("/proc/self/limits"), limit_key)?;
    let used = kilobytes_after(files, "/proc/self/status", usage_key).unwrap_or(0);
    Some((limit - limit / RESERVED_SHARE).saturating_sub(used))
}

/// Each group from the process's own up to the root may have a limit.
fn room_in_groups(files: Files<'_>, groups: &Groups) -> Option<u64> {
    let memberships = files(Path::new("/proc/self/cgroup")).unwrap_or_default();
    let own = memberships.lines().find_map(|line| group_of(line, groups.controller)).unwrap_or("");
    Path::new(own).ancestors().filter_map(|group| room_in_group(files, groups, group)).min()
}

/// The path in a line `ID:CONTROLLER,CONTROLLER:/PATH`, if the line names this controller.
fn group_of<'a>(line: &'a str, controller: &str) -> Option<&'a str> {
    let (_, after_id) = line.split_once(':')?;
    let (controllers, path) = after_id.split_once(':')?;
    controllers.split(',').any(|name| name == controller).then(|| path.trim_start_matches('/'))
}

fn room_in_group(files: Files<'_>, groups: &Groups, group: &Path) -> Option<u64> {
    let folder = Path::new(groups.root).join(group);
    let limit = number_after(files, &folder.join(groups.limit), "")?;
    let mut used = number_after(files, &folder.join(groups.usage), "").unwrap_or(0);
    for cache in groups.caches {
        let cached = number_after(files, &folder.join("memory.stat"), cache).unwrap_or(0);
        used = used.saturating_sub(cached);
    }
    Some(limit.saturating_sub(used))
}

/// A figure that the file has in kilobytes, as bytes.
fn kilobytes_after(files: Files<'_>, path: &str, key: &str) -> Option<u64> {
    Some(number_after(files, Path::new(path), key)?.saturating_mul(1024))
}

/// The number that follows `key` at the start of a line. `max` and `unlimited` give `None`.
fn number_after(files: Files<'_>, path: &Path, key: &str) -> Option<u64> {
    let text = files(path)?;
    let after_key = text.lines().find_map(|line| line.strip_prefix(key))?;
    after_key.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn room(files: &[(&str, &str)]) -> Option<u64> {
        let machine = [("/proc/meminfo", "MemTotal: 9000 kB\nMemAvailable:  8000 kB\n")];
        least_room(&|path| Some(files.iter().chain(&machine).find(|file| path == Path::new(file.0))?.1.to_owned()))
    }

    #[test]
    fn without_limits_the_machine_decides() {
        let limits = ("/proc/self/limits", "Max address space   unlimited   unlimited   bytes\n");
        assert_eq!(room(&[limits, ("/sys/fs/cgroup/memory.max", "max\n")]), Some(8_192_000));
        assert_eq!(least_room(&|_| None), None);
    }

    #[test]
    fn soft_limits_of_the_process_count_less_what_it_has_taken() {
        let status = ("/proc/self/status", "VmSize:\t 100 kB\nVmData:\t 10 kB\n");
        let limits = |text| room(&[("/proc/self/limits", text), status]);
        assert_eq!(limits("Max address space  800000  unlimited  bytes\n"), Some(700_000 - 102_400));
        assert_eq!(limits("Max data size  80000  900000  bytes\n"), Some(70_000 - 10_240));
    }

    #[test]
    fn a_parent_group_limits_its_children() {
        let files = [
            ("/proc/self/cgroup", "0::/jobs/mine\n"),
            ("/sys/fs/cgroup/jobs/mine/memory.max", "max\n"),
            ("/sys/fs/cgroup/jobs/memory.max", "5000\n"),
            ("/sys/fs/cgroup/jobs/memory.current", "3000\n"),
            ("/sys/fs/cgroup/jobs/memory.stat", "anon 2300\ninactive_file 500\nactive_file 200\n"),
        ];
        assert_eq!(room(&files), Some(2_700));
    }

    #[test]
    fn a_container_sees_its_own_group_at_the_root() {
        let membership = ("/proc/self/cgroup", "5:cpu:/other\n4:blkio,memory:/docker/abc\n");
        assert_eq!(room(&[membership, ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "4096\n")]), Some(4_096));
        assert_eq!(room(&[("/sys/fs/cgroup/memory.max", "2048\n")]), Some(2_048));
    }
}
