//! `heatplan run`, `serve`, `rerun`, `export` and `backup`

use std::path::PathBuf;

use heatplan_site::{
    alert,
    store::{self, Store},
};
use serde::{Deserialize, Serialize};

use super::{Response, fields, response::deliver};
use crate::{
    Error, Monitor, Result,
    site::{Site, web},
};

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct RunRequest {
    pub site: PathBuf,
    pub now: Option<String>,
    pub strict: bool,
}

impl RunRequest {
    pub(super) fn run(&self, monitor: &Monitor) -> Result<Response> {
        let alerting = |fault: &Error| {
            if !monitor.is_cancelled() {
                alert::send_breakdown(&self.site, Some(fault));
            }
        };
        let mut site = Site::open(&self.site).inspect_err(alerting)?;
        let now = self.now.as_deref().map(|text| site.moment(text)).transpose()?;
        let report = site.run(now, monitor).inspect_err(alerting)?;
        alert::send_breakdown(&self.site, None);
        let mut text: String =
            report.done.iter().map(|own| format!("{:<9}{}\n", own.task, own.text)).collect();
        if report.busy {
            text += "Another run is at work, so this one did nothing.\n";
        } else if report.done.is_empty() && report.failed.is_empty() {
            text += "Nothing was due.\n";
        }
        text.extend(
            report
                .next_gate
                .map(|gate| format!("The next gate closes at {}.\n", site.plant().clock(gate))),
        );
        let failures: Vec<&str> = report.failed.iter().map(|own| own.text.as_str()).collect();
        Ok(Response {
            warnings: report.warnings.clone(),
            is_doubted: self.strict && report.in_doubt,
            failure: (!failures.is_empty()).then(|| failures.join("\n")),
            ..Response::with_summary(&report, text)
        })
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct ServeRequest {
    pub site: PathBuf,
    pub port: Option<u16>,
}

impl ServeRequest {
    pub(super) fn run(&self, monitor: &Monitor) -> Result<Response> {
        web::serve(&self.site, self.port, monitor).map(|()| Response::default())
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct RerunRequest {
    pub site: PathBuf,
    pub decision: String,
    pub out: Option<PathBuf>,
}

impl RerunRequest {
    pub(super) fn run(&self, monitor: &Monitor) -> Result<Response> {
        let (site, name) = (Site::open(&self.site)?, &self.decision);
        let mut doubt = None;
        let mut response = deliver(self.out.as_deref(), |_| {
            let (results, differing) = site.rerun(name, monitor)?;
            let cause = "a time limit or another release of heatplan can cause that";
            doubt = (!differing.is_empty())
                .then(|| format!("{} came out otherwise; {cause}", differing.join(", ")));
            let verdict = if doubt.is_none() { "Every file is as it was" } else { "It differs" };
            Ok((results, format!("Made {name} again from what was known then. {verdict}.\n")))
        })?;
        response.warnings.extend(doubt);
        Ok(response)
    }
}

/// Of `export` and `backup`.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct CopyRequest {
    pub site: PathBuf,
    pub out: Option<PathBuf>,
}

impl CopyRequest {
    pub(super) fn export(&self) -> Result<Response> {
        let out = fields::required("--out", self.out.as_ref())?;
        let count = Site::open(&self.site)?.export(out)?;
        Ok(Response::with_text(format!("Wrote {count} files to {}\n", out.display())))
    }

    /// It reads no settings, so it works while they are being edited.
    pub(super) fn back_up(&self) -> Result<Response> {
        let out = fields::required("--out", self.out.as_ref())?;
        if !self.site.join(store::FILE).exists() {
            let cause = format!("{} has no {}", self.site.display(), store::FILE);
            return Err(Error::input(cause, "name the folder of a site that has run"));
        }
        Store::open(&self.site)?.back_up(out)?;
        Ok(Response::with_text(format!("Wrote {}\n", out.display())))
    }
}
