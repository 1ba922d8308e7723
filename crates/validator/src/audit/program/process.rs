//! A program under test: lines go in, and lines come out or fail to.

use opra_relation::Watch;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

/// The longest reply. All relations at the largest m take 130 kB.
const LONGEST_REPLY: u64 = 1 << 20;
/// The replies that are held before they are asked for. A program that writes without end then has to wait.
const LINES_AHEAD: usize = 256;
/// While waiting, how often the watch or the program's status is looked at.
const POLL: Duration = Duration::from_millis(10);
/// How long a program that has closed its output gets to end.
const TIME_TO_END: Duration = Duration::from_secs(1);

pub(super) enum Reply {
    Line(String),
    /// The program has closed its output.
    Ended,
    /// Nothing came in time.
    Silence,
    /// The watch asks for a stop.
    Stopped,
}

/// The lines to send, which are made as they are needed.
pub(super) type Lines = Box<dyn Iterator<Item = String> + Send>;

/// It is stopped when dropped, with everything that it started.
pub(super) struct Process {
    child: Child,
    warden: Option<Child>,
    lines: Receiver<String>,
}

impl Process {
    /// Starts `command` in the shell. The questions are all sent without waiting for replies,
    /// so a program that buffers its output works too.
    pub(super) fn start(command: &str, questions: Lines) -> io::Result<Self> {
        let (mut shell, warden) = shell(command)?;
        let mut child = shell.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (Some(input), Some(output)) = (child.stdin.take(), child.stdout.take()) else {
            return Err(io::Error::other("no pipes"));
        };
        let (sender, lines) = sync_channel(LINES_AHEAD);
        // A failed write means that the program has ended, which the replies will show.
        in_background(Box::new(move || drop(send_all(questions, input))));
        in_background(Box::new(move || receive_all(output, &sender)));
        Ok(Self { child, warden, lines })
    }

    /// The next line that is neither blank nor a `#` comment.
    pub(super) fn reply(&self, patience: Duration, watch: &Watch) -> Reply {
        let start = Instant::now();
        while !watch.is_stopped() {
            let time_left = patience.saturating_sub(start.elapsed());
            match self.lines.recv_timeout(time_left.min(POLL)) {
                Ok(line) if !line.is_empty() && !line.starts_with('#') => return Reply::Line(line),
                Err(RecvTimeoutError::Disconnected) => return Reply::Ended,
                _ if start.elapsed() >= patience => return Reply::Silence,
                _ => {}
            }
        }
        Reply::Stopped
    }

    /// How the program ended, for a message.
    pub(super) fn ending(&mut self) -> String {
        let start = Instant::now();
        while start.elapsed() < TIME_TO_END {
            if let Ok(Some(status)) = self.child.try_wait() {
                return format!("ended ({status})");
            }
            thread::sleep(POLL);
        }
        "closed its output".to_owned()
    }
}

/// The work is boxed so that the code that starts a thread is compiled once.
fn in_background(work: Box<dyn FnOnce() + Send>) {
    thread::spawn(work);
}

fn send_all(questions: Lines, input: ChildStdin) -> io::Result<()> {
    let mut input = BufWriter::new(input);
    for question in questions {
        writeln!(input, "{question}")?;
    }
    input.flush()
}

/// Passes on the program's lines, trimmed, until it closes its output or nobody listens.
fn receive_all(output: ChildStdout, sender: &SyncSender<String>) {
    let mut output = BufReader::new(output);
    let mut line = Vec::new();
    while output.by_ref().take(LONGEST_REPLY).read_until(b'\n', &mut line).is_ok_and(|count| count > 0) {
        let text = String::from_utf8_lossy(&line).trim_start_matches('\u{FEFF}').trim().to_owned();
        line.clear();
        if sender.send(text).is_err() {
            return;
        }
    }
}

/// The program's shell, and its warden. They have a process group of their own, so that all that
/// the program starts can be ended. A signal to us does not reach that group, so the warden waits
/// for our end of a pipe to close, as it does however we die, and then ends the group.
#[cfg(unix)]
fn shell(command: &str) -> io::Result<(Command, Option<Child>)> {
    use std::os::unix::process::CommandExt;
    const WARDEN: &str = "trap '' HUP INT TERM TSTP TTIN TTOU; read -r line; kill -s KILL 0";
    let warden = Command::new("sh")
        .args(["-c", WARDEN])
        .process_group(0)
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?;
    let mut shell = Command::new("sh");
    shell.args(["-c", command]).process_group(warden.id().cast_signed());
    Ok((shell, Some(warden)))
}

/// Here a console's Ctrl-C reaches the program by itself.
#[cfg(not(unix))]
fn shell(command: &str) -> io::Result<(Command, Option<Child>)> {
    let mut shell = Command::new("cmd");
    shell.args(["/C", command]);
    Ok((shell, None))
}

impl Drop for Process {
    /// Errors here only say that the program has already gone.
    fn drop(&mut self) {
        if let Some(warden) = &mut self.warden {
            #[cfg(unix)]
            let _ = rustix::process::kill_process_group(
                rustix::process::Pid::from_child(warden),
                rustix::process::Signal::KILL,
            );
            let _ = warden.wait();
        }
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
