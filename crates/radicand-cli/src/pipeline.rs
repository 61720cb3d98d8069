//! Runs batches of work on all cores and prints their reports in order, in bounded memory.
//!
//! The reading thread decodes a file and finds each number's text. It hands over its current batch,
//! full or not, before it waits for more input. A pool parses and answers the batches, and a third
//! thread prints them. The queue between them is bounded.

use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use crate::arguments::Threads;
use crate::output::{Report, Status};
use crate::progress::Progress;

/// The batches that were handed to the pool, and those whose reports are out.
static SENT: AtomicU64 = AtomicU64::new(0);
static PUBLISHED: AtomicU64 = AtomicU64::new(0);

thread_local! {
    /// The earliest batch that this thread is in. While it waits there, it may take up a later one.
    static TURN: Cell<u64> = const { Cell::new(u64::MAX) };
}

/// Ends the process when memory runs out where no one input can be given up for it. The batches
/// before this thread's get some time to be printed. Nothing here allocates.
pub extern "C" fn end_without_memory() -> ! {
    const PATIENCE: Duration = Duration::from_secs(10);
    let turn = TURN.get().min(SENT.load(Ordering::SeqCst));
    let start = Instant::now();
    while PUBLISHED.load(Ordering::SeqCst) < turn && start.elapsed() < PATIENCE {
        std::thread::sleep(Duration::from_millis(5));
    }
    let over_bar = if io::stderr().is_terminal() { "\r\x1b[K" } else { "" };
    let _ = writeln!(io::stderr(), "{over_bar}radicand: error: memory ran out");
    std::process::exit(Status::Unreadable as i32)
}

/// Sizes the pool that batches, long searches and huge roots all share. Returns its size.
pub fn start_threads(threads: &Threads) -> usize {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let count = threads.threads.map_or_else(cores, usize::from);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count).stack_size(8 << 20);
    let started = if count == 1 { pool.use_current_thread() } else { pool }.build_global();
    if let Err(error) = started {
        crate::output::fail(format_args!(
            "cannot start {count} threads: {error}; try a lower --threads"
        ));
        std::process::exit(crate::output::status() as i32);
    }
    count
}

/// `produce` hands over batches, each with its units of progress. With one thread, each report's
/// turn has come while it is being written.
pub fn in_order<B: Send>(
    threads: usize,
    progress: &Progress,
    produce: impl FnOnce(&mut dyn FnMut(B, u64)),
    work: impl Fn(B) -> Report + Sync,
) {
    let finish = |mut report: Report, units| {
        report.publish();
        progress.advance(units);
    };
    if threads == 1 {
        return produce(&mut |batch, units| finish(work(batch), units));
    }
    let (queue, turns) = mpsc::sync_channel::<(mpsc::Receiver<Report>, u64)>(2 * threads);
    std::thread::scope(|scope| {
        let printer = std::thread::Builder::new().spawn_scoped(scope, move || {
            for (report, units) in turns {
                finish(report.recv().expect("a worker has panicked"), units);
                PUBLISHED.fetch_add(1, Ordering::SeqCst);
            }
        });
        if printer.is_err() {
            end_without_memory();
        }
        let work = &work;
        let queue = queue;
        rayon::in_place_scope_fifo(|pool| {
            produce(&mut |batch, units| {
                let (done, report) = mpsc::sync_channel(1);
                queue.send((report, units)).expect("the printer has panicked");
                let turn = SENT.fetch_add(1, Ordering::SeqCst);
                pool.spawn_fifo(move |_| {
                    let outer = TURN.replace(turn.min(TURN.get()));
                    drop(done.send(work(batch)));
                    TURN.set(outer);
                });
            });
        });
    });
}
