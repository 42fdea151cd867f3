//! The progress bar, Ctrl-C, and the last words of a run.

use std::{
    io::{ErrorKind, Write},
    time::Duration,
};

use indicatif::{ProgressBar, ProgressStyle};

use crate::{Error, Monitor, Result, commands::Response};

/// How long a run gets to stop by itself after Ctrl-C. Files are written whole, so none suffers.
const GRACE: Duration = Duration::from_secs(1);

pub struct Terminal {
    bar: ProgressBar,
    monitor: Monitor,
}

impl Terminal {
    /// A server has no progress, and its notes are printed.
    pub fn start(is_server: bool) -> Self {
        let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {wide_msg}");
        let bar = ProgressBar::new(0).with_style(style.unwrap_or(ProgressStyle::default_bar()));
        let shown = bar.clone();
        let monitor = Monitor::with_listener(move |progress| {
            if is_server {
                // There is nowhere left to report a closed standard error.
                return drop(writeln!(std::io::stderr(), "{}", progress.note));
            }
            shown.set_length(progress.total);
            shown.set_position(progress.done);
            shown.set_message(progress.note.to_owned());
        });
        let (stopped, cleared) = (monitor.clone(), bar.clone());
        // Without a handler Ctrl-C still ends the process, only less tidily.
        let _ = ctrlc::set_handler(move || {
            stopped.cancel();
            std::thread::sleep(GRACE);
            let _no_set_is_torn = crate::results::between_sets();
            cleared.finish_and_clear();
            complain("error", &Error::Interrupted);
            std::process::exit(1);
        });
        Self { bar, monitor }
    }

    pub fn monitor(&self) -> &Monitor {
        &self.monitor
    }

    /// Returns the exit status.
    pub fn finish(self, response: Result<Response>) -> u8 {
        self.bar.finish_and_clear();
        match response.and_then(|response| show(&response).map(|()| response)) {
            Ok(Response { failure: Some(failure), .. }) => {
                complain("error", &failure);
                1
            }
            Ok(Response { is_doubted: false, .. }) => 0,
            Ok(_) => {
                complain(
                    "error",
                    &"the results are written, but in doubt (--strict): see the first warnings",
                );
                3
            }
            Err(error) => {
                complain("error", &error);
                if matches!(error, Error::Input(_)) { 2 } else { 1 }
            }
        }
    }
}

fn show(response: &Response) -> Result<()> {
    response.warnings.iter().for_each(|warning| complain("warning", warning));
    let mut stdout = std::io::stdout();
    match stdout.write_all(response.text.as_bytes()).and_then(|()| stdout.flush()) {
        // A reader such as `head` may stop early.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written.map_err(Error::writing("standard output")),
    }
}

fn complain(kind: &str, message: &dyn std::fmt::Display) {
    // There is nowhere left to report a closed standard error.
    let _ = writeln!(std::io::stderr(), "{kind}: {message}");
}
