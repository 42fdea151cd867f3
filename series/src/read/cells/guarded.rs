//! Calls a library that indexes by lengths which it reads from the file, and so panics on damage.

use std::{
    cell::Cell,
    panic::{self, AssertUnwindSafe},
    sync::Once,
};

thread_local! {
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// `None` if `read` panics, and then nothing is printed. Any other panic is reported as before.
pub(super) fn guarded<T>(read: impl FnOnce() -> T) -> Option<T> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |details| {
            if !IS_GUARDED.get() {
                report(details);
            }
        }));
    });
    IS_GUARDED.set(true);
    let answer = panic::catch_unwind(AssertUnwindSafe(read));
    IS_GUARDED.set(false);
    answer.ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_none_and_ends_the_guard() {
        let byte_at = |place: usize| guarded(|| b"xls".to_vec()[place]);
        assert_eq!((byte_at(0), byte_at(9)), (Some(b'x'), None));
        assert!(!IS_GUARDED.get());
    }
}
