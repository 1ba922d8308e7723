//! How much more memory this process may take, as far as Linux tells.

use std::path::Path;

/// The text of a file, by its path.
type Files<'a> = &'a dyn Fn(&Path) -> Option<String>;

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

const GROUPS: [Groups; 2] = [
    Groups {
        controller: "memory",
        root: "/sys/fs/cgroup/memory",
        limit: "memory.limit_in_bytes",
        usage: "memory.usage_in_bytes",
        caches: ["total_inactive_file", "total_active_file"],
    },
    Groups {
        controller: "",
        root: "/sys/fs/cgroup",
        limit: "memory.max",
        usage: "memory.current",
        caches: ["inactive_file", "active_file"],
    },
];

/// The least room that the machine, the control groups and the process's own limits leave, in bytes.
pub(crate) fn available() -> Option<u64> {
    least_room(&|path| std::fs::read_to_string(path).ok())
}

fn least_room(files: Files<'_>) -> Option<u64> {
    let rooms = [
        number_after(files, "/proc/meminfo", "MemAvailable:").map(|kilobytes| kilobytes.saturating_mul(1024)),
        room_in_process(files, "Max address space", "VmSize:"),
        room_in_process(files, "Max data size", "VmData:"),
        room_in_groups(files, &GROUPS[0]),
        room_in_groups(files, &GROUPS[1]),
    ];
    rooms.into_iter().flatten().min()
}

/// What `ulimit` leaves.
fn room_in_process(files: Files<'_>, limit: &str, usage: &str) -> Option<u64> {
    let limit = number_after(files, "/proc/self/limits", limit)?;
    let used = number_after(files, "/proc/self/status", usage).unwrap_or(0).saturating_mul(1024);
    Some((limit - limit / RESERVED_SHARE).saturating_sub(used))
}

/// Each group from the process's own up to the root may have a limit.
fn room_in_groups(files: Files<'_>, groups: &Groups) -> Option<u64> {
    let memberships = files(Path::new("/proc/self/cgroup")).unwrap_or_default();
    let own = memberships.lines().find_map(|line| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        controllers.split(',').any(|name| name == groups.controller).then(|| path.trim_start_matches('/'))
    });
    let room_in = |group: &Path| {
        let folder = Path::new(groups.root).join(group);
        let limit = number_after(files, folder.join(groups.limit), "")?;
        let used = number_after(files, folder.join(groups.usage), "").unwrap_or(0);
        let cached = groups.caches.iter().filter_map(|name| number_after(files, folder.join("memory.stat"), name));
        Some(limit.saturating_sub(used.saturating_sub(cached.sum())))
    };
    Path::new(own.unwrap_or("")).ancestors().filter_map(room_in).min()
}

/// The number that follows `key` at the start of a line. `max` and `unlimited` give `None`.
fn number_after(files: Files<'_>, path: impl AsRef<Path>, key: &str) -> Option<u64> {
    files(path.as_ref())?.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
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
