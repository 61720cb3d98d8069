//! A signal that stops long work says where to resume it.
//!
//! The work leaves its last words at each checkpoint, where all that it has found is printed. A thread of its own waits
//! for a signal and says them, so a long step delays nothing.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use std::thread::{Builder, sleep};
use std::time::{Duration, Instant};

use signal_hook::consts::signal::*;
use signal_hook::{flag, low_level};

use crate::progress;

#[cfg(unix)]
const SIGNALS: [c_int; 8] = [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGUSR1, SIGUSR2, SIGALRM, SIGXCPU];
#[cfg(not(unix))]
const SIGNALS: [c_int; 2] = [SIGINT, SIGTERM];

const TICK: Duration = Duration::from_millis(10);
/// The time that work has to finish printing, and that its last words then have.
const GRACE: Duration = Duration::from_secs(2);

/// It is told whether the work is at its checkpoint. If not, it is stuck printing what it found after that.
type LastWords = Box<dyn FnOnce(bool) + Send>;

static LAST_WORDS: Mutex<Option<LastWords>> = Mutex::new(None);
static IS_PRINTING: AtomicBool = AtomicBool::new(false);
/// The signal that has come, or 0. A second one changes nothing: `timeout` sends its own twice.
static CAUGHT: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

#[cfg(unix)]
use radicand::is_signal_ignored as is_ignored;

#[cfg(not(unix))]
fn is_ignored(_: c_int) -> bool {
    false
}

fn end_by_signal() {
    _ = low_level::emulate_default_handler(CAUGHT.load(SeqCst) as c_int);
}

fn watch() {
    while CAUGHT.load(SeqCst) == 0 {
        sleep(TICK);
    }
    // The last words may be kept waiting too.
    _ = Builder::new().stack_size(1 << 16).spawn(|| (sleep(2 * GRACE), end_by_signal()));
    let start = Instant::now();
    while IS_PRINTING.load(SeqCst) && start.elapsed() < GRACE {
        sleep(TICK);
    }
    let is_at_checkpoint = !IS_PRINTING.load(SeqCst);
    if let Some(last_words) = LAST_WORDS.lock().unwrap_or_else(PoisonError::into_inner).take() {
        if is_at_checkpoint {
            progress::clear();
        }
        last_words(is_at_checkpoint);
    }
    end_by_signal();
}

/// Long work under way.
pub struct Interrupts(());

impl Interrupts {
    pub fn catch() -> Self {
        // Without the thread or a handler, a signal still ends the process.
        static WATCHER: LazyLock<()> = LazyLock::new(|| {
            if Builder::new().stack_size(1 << 20).spawn(watch).is_ok() {
                for signal in SIGNALS.into_iter().filter(|&signal| !is_ignored(signal)) {
                    _ = flag::register_usize(signal, CAUGHT.clone(), signal as usize);
                }
            }
        });
        LazyLock::force(&WATCHER);
        Self(())
    }

    /// All that has been found is printed, and nothing more is until [`Self::print`].
    pub fn checkpoint(&self, last_words: impl FnOnce(bool) + Send + 'static) {
        *LAST_WORDS.lock().unwrap_or_else(PoisonError::into_inner) = Some(Box::new(last_words));
        IS_PRINTING.store(false, SeqCst);
    }

    /// Leaves the checkpoint. After a signal, it waits for the end of the process instead.
    pub fn print(&self) {
        // The watcher reads the two in the other order, so one of the threads sees the other's.
        if !IS_PRINTING.swap(true, SeqCst) && CAUGHT.load(SeqCst) != 0 {
            IS_PRINTING.store(false, SeqCst);
            loop {
                sleep(GRACE);
            }
        }
    }
}

impl Drop for Interrupts {
    fn drop(&mut self) {
        self.print();
        *LAST_WORDS.lock().unwrap_or_else(PoisonError::into_inner) = None;
        IS_PRINTING.store(false, SeqCst);
    }
}

/// One of the last words. It takes no lock that a stuck thread could hold.
pub fn advise(options: &str) {
    use std::io::Write;
    _ = std::io::stderr()
        .write_all(format!("radicand: interrupted; resume with {options}\n").as_bytes());
}
