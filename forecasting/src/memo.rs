//! Remembering the results of a pure function.

use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex, OnceLock, PoisonError},
};

/// Each value is computed once, by the first thread that asks for it.
#[derive(Debug)]
pub(crate) struct Memo<K, V> {
    cells: Mutex<BTreeMap<K, Arc<OnceLock<Arc<V>>>>>,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self { cells: Mutex::default() }
    }
}

impl<K: Ord, V> Memo<K, V> {
    /// The value, if it is ready.
    pub(crate) fn peek(&self, key: &K) -> Option<Arc<V>> {
        self.cells.lock().unwrap_or_else(PoisonError::into_inner).get(key)?.get().cloned()
    }

    /// Other threads wait for `compute`, so it must not use rayon: a thread that waits in rayon
    /// takes on other jobs, and one of those could ask for this very key.
    pub(crate) fn get(&self, key: K, compute: impl FnOnce() -> V) -> Arc<V> {
        let mut cells = self.cells.lock().unwrap_or_else(PoisonError::into_inner);
        let cell = Arc::clone(cells.entry(key).or_default());
        drop(cells);
        Arc::clone(cell.get_or_init(|| Arc::new(compute())))
    }
}
