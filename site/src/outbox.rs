//! Puts orders where the plant's own systems pick them up: whole, and once.

use std::{fs, path::Path};

use heatplan_common::{Error, Result};

use crate::store::{Decision, Entry, Stage, Store};

pub const FOLDER: &str = "outbox";

/// Takes the orders one stage on at a time, so that after a kill the next run knows what is left,
/// even if the folder has been picked up meanwhile. `write` fills a folder with them. Orders that
/// `may_go` no longer are withheld. Returns the stage that they end in. `released` is for the log.
pub fn deliver(
    store: &Store,
    site: &Path,
    (decision, released): (&Decision, &Entry),
    write: impl FnOnce(&Path) -> Result<()>,
    may_go: impl Fn() -> bool,
) -> Result<Stage> {
    let outbox = site.join(FOLDER);
    // On the outbox's own disk, and hidden from whatever lists it.
    let staged = outbox.join(format!(".{}", decision.name()));
    let clear = || match staged.exists() {
        true => fs::remove_dir_all(&staged).map_err(Error::writing(&staged)),
        false => Ok(()),
    };
    if decision.stage == Stage::Waiting && may_go() {
        clear()?;
        write(&staged)?;
        store.set_stage(decision.id, Stage::Staged)?;
    }
    let has_gone = decision.stage == Stage::Staged && !staged.exists();
    if !has_gone {
        if !staged.exists() || !may_go() {
            store.set_stage(decision.id, Stage::Withheld)?;
            return clear().map(|()| Stage::Withheld);
        }
        let target = outbox.join(decision.name());
        fs::rename(&staged, &target).map_err(Error::writing(target))?;
        // Not every system can open a folder.
        let _ = fs::File::open(&outbox).and_then(|folder| folder.sync_all());
    }
    store.atomically(|| {
        store.set_stage(decision.id, Stage::Released)?;
        store.log(released, None).map(|()| Stage::Released)
    })
}
