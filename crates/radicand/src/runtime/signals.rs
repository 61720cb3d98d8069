//! What a process was told about a signal before it began.
#![allow(unsafe_code)]

use core::ffi::c_int;

/// Whether the process ignores a signal, as `nohup` arranges.
#[must_use]
pub fn is_ignored(signal: c_int) -> bool {
    // SAFETY: the struct holds only integers and optional pointers, for which zero bytes are values.
    let mut action: libc::sigaction = unsafe { core::mem::zeroed() };
    // SAFETY: with no new action, the call only writes the present one to `action`. It refuses a number that is no signal.
    let status = unsafe { libc::sigaction(signal, core::ptr::null(), &raw mut action) };
    status == 0 && action.sa_sigaction == libc::SIG_IGN
}
