//! Runs batches of work on all cores and prints their reports in order, in bounded memory.

use std::sync::mpsc;

use crate::arguments::Threads;
use crate::output::Report;
use crate::progress::Progress;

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
        scope.spawn(move || {
            for (report, units) in turns {
                finish(report.recv().expect("a worker has panicked"), units);
            }
        });
        let (work, queue) = (&work, queue);
        rayon::in_place_scope_fifo(|pool| {
            produce(&mut |batch, units| {
                let (done, report) = mpsc::sync_channel(1);
                queue.send((report, units)).expect("the printer has panicked");
                pool.spawn_fifo(move |_| drop(done.send(work(batch))));
            });
        });
    });
}
