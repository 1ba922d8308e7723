//! A program under test: lines go in, and lines come out or fail to.

use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

/// The longest reply. All relations at the largest m take 130 kB.
const LONGEST_REPLY: u64 = 1 << 20;
const LINES_AHEAD: usize = 256;

pub(super) enum Reply {
    Line(String),
    Ended,
    Silence,
}

/// It is stopped when dropped, with everything that it started.
pub(super) struct Process {
    child: Child,
    warden: Option<Child>,
    lines: Receiver<String>,
}

impl Process {
    /// Starts `command` in the shell. The questions are all sent without waiting for replies,
    /// so a program that buffers its output works too.
    pub(super) fn start(command: &str, questions: impl Iterator<Item = String> + Send + 'static) -> io::Result<Self> {
        let (mut shell, warden) = shell(command)?;
        let mut child = shell.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (input, output) =
            child.stdin.take().zip(child.stdout.take()).ok_or_else(|| io::Error::other("no pipes"))?;
        // A failed write means that the program has ended, which the replies will show.
        thread::spawn(move || {
            let (mut input, mut questions) = (BufWriter::new(input), questions);
            questions.try_for_each(|question| writeln!(input, "{question}")).and_then(|()| input.flush())
        });
        let (sender, lines) = sync_channel(LINES_AHEAD);
        thread::spawn(move || {
            let (mut output, mut line) = (BufReader::new(output), Vec::new());
            while (&mut output).take(LONGEST_REPLY).read_until(b'\n', &mut line).is_ok_and(|count| count > 0) {
                let text = String::from_utf8_lossy(&line).trim_start_matches('\u{FEFF}').trim().to_owned();
                line.clear();
                if sender.send(text).is_err() {
                    break;
                }
            }
        });
        Ok(Self { child, warden, lines })
    }

    /// The next line that is neither blank nor a `#` comment.
    pub(super) fn reply(&self, patience: Duration) -> Reply {
        let start = Instant::now();
        loop {
            match self.lines.recv_timeout(patience.saturating_sub(start.elapsed())) {
                Ok(line) if !line.is_empty() && !line.starts_with('#') => return Reply::Line(line),
                Ok(_) if start.elapsed() < patience => {}
                Ok(_) | Err(RecvTimeoutError::Timeout) => return Reply::Silence,
                Err(RecvTimeoutError::Disconnected) => return Reply::Ended,
            }
        }
    }

    /// How the program ended, for a message.
    pub(super) fn ending(&mut self) -> String {
        for _ in 0..100 {
            if let Ok(Some(status)) = self.child.try_wait() {
                return format!("ended ({status})");
            }
            thread::sleep(Duration::from_millis(10));
        }
        "closed its output".to_owned()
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
