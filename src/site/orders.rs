//! Approval, and the way of orders to the outbox.

use heatplan_site::{
    outbox,
    store::{Decision, Entry, Stage},
};

use super::{Site, orders_name, round::Round};
use crate::{Error, OutputFolder, Result};

/// Apart from the run's own, so that bids can be approved during a solve.
const LOCK: &str = ".outbox.lock";

impl Site {
    fn is_newest(&self, orders: &Decision) -> Result<bool> {
        let versions = self.store.versions(orders.kind, orders.day, jiff::Timestamp::MAX)?;
        Ok(versions.last().is_some_and(|last| last.id == orders.id))
    }

    fn is_open(&self, orders: &Decision) -> bool {
        self.clock() < self.closure(orders.kind, orders.day)
    }

    /// Puts in the outbox what may go, and withholds what is too late or has been replaced.
    fn deliver(&self, who: &str) -> Result<Vec<Entry>> {
        let lock = self.lock_file(LOCK)?;
        lock.lock().map_err(Error::writing(LOCK))?;
        let mut released = Vec::new();
        for orders in self.store.undelivered()? {
            let is_newest = self.is_newest(&orders)?;
            let may_go = || is_newest && self.is_open(&orders);
            let is_unapproved = self.settings.wait_for_approval && orders.approved_by.is_none();
            if is_unapproved && orders.stage == Stage::Waiting && may_go() {
                continue;
            }
            let text = format!(
                "Put the {} in {}/{}",
                orders_name(orders.kind),
                outbox::FOLDER,
                orders.name()
            );
            let entry = Entry::new(self.now, who, "release", text).on(orders.day);
            let write = |folder: &_| OutputFolder::open(folder)?.save(&self.results(orders.id)?);
            let stage = outbox::deliver(
                &self.store,
                &self.settings.folder,
                (&orders, &entry),
                write,
                may_go,
            )?;
            released.extend((stage == Stage::Released).then_some(entry));
        }
        Ok(released)
    }

    /// Records that `who` approves of the orders with this `name`, and of no later version.
    pub(super) fn approve(&self, name: &str, who: &str, note: &str) -> Result<()> {
        let orders = self.store.named(name)?.filter(|own| own.stage != Stage::Kept);
        let refuse = |cause: &str, fix: &str| Error::input(format!("{name} {cause}"), fix);
        let orders =
            orders.ok_or_else(|| refuse("is not a set of orders", "load the page again"))?;
        if !self.is_open(&orders) {
            return Err(refuse(
                "cannot be approved, since its gate has closed",
                "call your trader",
            ));
        }
        if !self.is_newest(&orders)? {
            return Err(refuse("has been replaced", "look at the new orders, and approve those"));
        }
        if orders.approved_by.is_none() {
            let entry = Entry::new(self.now, who, "approve", format!("Approved {name}{note}"))
                .on(orders.day);
            self.store.atomically(|| {
                self.store.set_approved(orders.id, who).and_then(|()| self.store.log(&entry, None))
            })?;
        }
        self.deliver(who).map(drop)
    }
}

impl Round<'_> {
    pub(super) fn release(&mut self) -> Result<()> {
        let released = self.site.deliver(self.who())?;
        self.report.done.extend(released);
        Ok(())
    }
}
