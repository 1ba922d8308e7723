//! Shows the progress of long work.

use indicatif::ProgressBar;
use opra::relation::Watch;
use std::time::Duration;

const TICK: Duration = Duration::from_millis(250);

/// Passes a watch's steps to `show` until the bar is finished. The bar draws only on a terminal, and only
/// once the work has taken a moment.
pub fn follow(bar: &ProgressBar, watch: Watch, show: fn(&ProgressBar, u64)) {
    if bar.is_hidden() {
        return;
    }
    let follower = bar.downgrade();
    std::thread::spawn(move || {
        loop {
            std::thread::sleep(TICK);
            let Some(bar) = follower.upgrade().filter(|bar| !bar.is_finished()) else { return };
            show(&bar, watch.steps());
            bar.tick();
        }
    });
}
