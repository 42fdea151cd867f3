//! Long work on a thread of its own, so that Python's thread can show progress and hear Ctrl-C.

use std::{
    sync::{
        Arc, Mutex, PoisonError,
        mpsc::{self, Receiver, RecvTimeoutError},
    },
    time::Duration,
};

use heatplan::{Error, Monitor};
use pyo3::{exceptions::PyKeyboardInterrupt, import_exception, prelude::*};

import_exception!(heatplan._errors, HeatplanError);
import_exception!(heatplan._errors, InputError);

const POLL: Duration = Duration::from_millis(100);
/// How long interrupted work gets to let go of its folder before Python goes on without it.
const GRACE: Duration = Duration::from_secs(5);

/// Called with the work done, the work in all, and a note.
pub type Progress<'py> = Option<Bound<'py, PyAny>>;

/// Other Python threads run meanwhile: Dask takes a worker that holds the GIL for dead.
pub fn in_background<T: Send + 'static>(
    py: Python<'_>,
    progress: Progress<'_>,
    work: impl FnOnce(&Monitor) -> heatplan::Result<T> + Send + 'static,
) -> PyResult<T> {
    let news = Arc::new(Mutex::new(None));
    let heard = news.clone();
    let monitor = Monitor::with_listener(move |now| {
        *heard.lock().unwrap_or_else(PoisonError::into_inner) =
            Some((now.done, now.total, now.note.to_owned()));
    });
    let (sender, mut receiver) = mpsc::channel();
    let handle = monitor.clone();
    std::thread::Builder::new().spawn(move || sender.send(work(&handle)).is_ok())?;
    loop {
        let ended = wait(py, &mut receiver, POLL);
        let latest = news.lock().unwrap_or_else(PoisonError::into_inner).take();
        let shown = progress.as_ref().zip(latest).map(|(show, latest)| show.call1(latest));
        if let Err(raised) = shown.transpose().and_then(|_| py.check_signals()) {
            monitor.cancel();
            let _ = wait(py, &mut receiver, GRACE);
            return Err(raised);
        }
        match ended {
            Ok(result) => return result.map_err(exception),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(HeatplanError::new_err("heatplan crashed: this is a bug"));
            }
        }
    }
}

fn wait<T: Send>(
    py: Python<'_>,
    receiver: &mut Receiver<T>,
    time: Duration,
) -> Result<T, RecvTimeoutError> {
    py.detach(move || receiver.recv_timeout(time))
}

pub fn exception(error: Error) -> PyErr {
    match error {
        Error::Input(_) => InputError::new_err(error.to_string()),
        Error::Interrupted => PyKeyboardInterrupt::new_err(()),
        _ => HeatplanError::new_err(error.to_string()),
    }
}
