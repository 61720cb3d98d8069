//! The long buffers that a thread keeps. Faulting in a fresh page costs about as much as transforming it.

use core::cell::RefCell;
use core::mem::ManuallyDrop;

use super::heap::may_fail;
use super::thread_end;

const MAX_BUFFERS: usize = 32;
/// Between two questions, a thread keeps 32 MiB.
const MAX_WORDS: usize = 1 << 22;
/// A shorter buffer does not count toward a root's peak.
const LONG_WORDS: usize = 1 << 15;
/// A buffer may exceed the length that is asked for by an eighth of that, plus so many words.
const MOST_UNUSED_WORDS: usize = 1 << 19;

struct Pool {
    /// The most recently used buffer is last. It has no capacity until the pool is opened.
    spare: Vec<Vec<u64>>,
    /// The buffers in use. While there is one, a question is under way.
    lent: usize,
}

std::thread_local! {
    /// It has no destructor, since the C library ends the process if it cannot register one.
    static POOL: RefCell<ManuallyDrop<Pool>> =
        const { RefCell::new(ManuallyDrop::new(Pool { spare: Vec::new(), lent: 0 })) };
}

impl Pool {
    fn take(&mut self, len: usize) -> Option<Vec<u64>> {
        let spare = &mut self.spare;
        let fits = |buffer: &Vec<u64>, times: usize| {
            buffer.len().checked_sub(len).is_some_and(|unused| {
                unused <= len.saturating_mul(times - 1).min(len / 8 + MOST_UNUSED_WORDS)
            })
        };
        if let Some(last) = spare.pop_if(|last| fits(last, 2)) {
            return Some(last);
        }
        let fitting = (0..spare.len()).filter(|&index| fits(&spare[index], 4));
        let best = fitting.min_by_key(|&index| spare[index].len());
        // If a long request has no fit, the shorter buffers are freed, except the very short ones. So the pool
        // grows in place. Where it would outgrow twice what a thread keeps, the longer buffers are freed too.
        if best.is_none() && len >= LONG_WORDS {
            let is_full = len.saturating_add(spare.iter().map(Vec::len).sum()) > 2 * MAX_WORDS;
            let freed = LONG_WORDS / 4..if is_full { usize::MAX } else { len };
            spare.retain(|buffer| !freed.contains(&buffer.len()));
        }
        best.map(|index| spare.remove(index))
    }

    /// Whether buffers can be kept. They cannot where memory is short, or the thread is ending.
    #[cold]
    fn open(&mut self) -> bool {
        thread_end::call(close)
            && may_fail(|| self.spare.try_reserve_exact(MAX_BUFFERS + 1)).is_ok()
    }

    /// It runs while the stack unwinds too, so it must not fail.
    fn give(&mut self, buffer: Vec<u64>) {
        self.lent = self.lent.saturating_sub(1);
        if self.spare.capacity() == 0 && !self.open() {
            return;
        }
        self.spare.push(buffer);
        while self.spare.len() > MAX_BUFFERS
            || (self.lent == 0 && self.spare.iter().map(Vec::len).sum::<usize>() > MAX_WORDS)
        {
            self.spare.remove(0);
        }
    }
}

fn close() {
    _ = POOL.try_with(|pool| pool.try_borrow_mut().map(|mut pool| pool.spare = Vec::new()));
}

pub(super) fn take(len: usize, fresh: impl FnOnce() -> Vec<u64>) -> Vec<u64> {
    let kept = POOL.try_with(|pool| pool.borrow_mut().take(len));
    let buffer = kept.ok().flatten().unwrap_or_else(fresh);
    _ = POOL.try_with(|pool| pool.borrow_mut().lent += 1);
    buffer
}

/// Frees the long spare buffers, if they are more than a thread keeps. A longer request would free them too.
pub(super) fn shed() {
    _ = POOL.try_with(|pool| {
        let spare = &mut pool.borrow_mut().spare;
        if spare.iter().map(Vec::len).sum::<usize>() > MAX_WORDS {
            spare.retain(|buffer| buffer.len() < LONG_WORDS / 4);
        }
    });
}

pub(super) fn give(buffer: Vec<u64>) {
    _ = POOL.try_with(|pool| pool.borrow_mut().give(buffer));
}
