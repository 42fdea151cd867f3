//! Files that are held in memory, so that a run needs no disk: a caller's tables, or the inputs
//! of a run on another machine.

use std::{
    cell::RefCell,
    collections::BTreeMap,
    io,
    path::Path,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

/// Contents by path.
pub type Contents = BTreeMap<String, Vec<u8>>;

/// What becomes of a path that a bundle does not hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Others {
    /// It is read from the disk.
    #[default]
    Read,
    /// It is read from the disk, and joins the bundle.
    Collected,
    /// It does not exist.
    Missing,
}

/// Files that stand before those on the disk. Clones share their contents.
#[derive(Clone, Debug, Default)]
pub struct Bundle {
    contents: Arc<Mutex<Contents>>,
    others: Others,
}

thread_local! {
    static ATTACHED: RefCell<Bundle> = RefCell::default();
}

impl Bundle {
    /// A bundle of these files.
    pub fn new(contents: Contents, others: Others) -> Self {
        Self { contents: Arc::new(Mutex::new(contents)), others }
    }

    /// Makes every reader on this thread see the bundle, for as long as the thread lives.
    pub fn attach(&self) {
        ATTACHED.set(self.clone());
    }

    /// The files that were given or collected.
    pub fn into_contents(self) -> Contents {
        std::mem::take(&mut self.lock())
    }

    pub(crate) fn attached() -> Self {
        ATTACHED.with_borrow(Self::clone)
    }

    pub(crate) fn exists(&self, path: &Path) -> bool {
        self.lock().contains_key(&key(path)) || (self.others != Others::Missing && path.exists())
    }

    pub(crate) fn read(
        &self,
        path: &Path,
        from_disk: impl FnOnce() -> io::Result<Vec<u8>>,
    ) -> io::Result<Vec<u8>> {
        if let Some(bytes) = self.lock().get(&key(path)) {
            return Ok(bytes.clone());
        }
        match self.others {
            Others::Read => from_disk(),
            Others::Collected => from_disk().inspect(|bytes| {
                self.lock().insert(key(path), bytes.clone());
            }),
            Others::Missing => Err(io::ErrorKind::NotFound.into()),
        }
    }

    fn lock(&self) -> MutexGuard<'_, Contents> {
        self.contents.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The same on every operating system.
fn key(path: &Path) -> String {
    path.to_string_lossy().replace('\\', "/")
}
