//! What each command's `report.html` shows. A page depends on nothing but the results.

mod assumptions;
mod compare;
mod converge;
mod forecast;
mod household;
mod markets;
mod offer;
pub mod operation;
mod plan;
mod plant;
mod replan;
mod running_saving;
mod shown_scenarios;
mod simulate;
mod system;
mod value;

use std::ops::Range;

use jiff::{SignedDuration, Timestamp};

pub(crate) use compare::rival_text;

use super::page::{Colour, Page, Series};
use crate::results::{
    Damage, Results, Subject,
    saved::{Bands, Saved},
};

impl Results {
    /// `report.html`: one page that needs no other file and no network.
    pub fn report_html(&self) -> String {
        // `load` refuses such results. Should a run ever make them, its other files are still saved.
        self.drawn().unwrap_or_else(|Damage { file, cause }| {
            let answer = format!("The page cannot be drawn, because of {file}: {cause}.");
            Page::new(self.command(), &answer).html(&self.warnings(), &[])
        })
    }

    fn drawn(&self) -> Result<String, Damage> {
        let header = self.header()?;
        let mut page = match self.saved()? {
            Saved::Check(checked) => plant::page(&checked),
            Saved::Offer(saved) => offer::page(&saved),
            Saved::Plan(saved) => plan::page(&saved),
            Saved::Replan(saved) => replan::page(&saved),
            Saved::Simulate(saved) => simulate::page(&saved),
            Saved::Compare(saved) => compare::page(&saved),
            Saved::Converge(summary, settings) => converge::page(&summary, &settings),
            Saved::Value(saved) => value::page(&saved),
            Saved::Forecast(saved) => forecast::page(&saved),
            Saved::System(saved) => system::page(&saved),
            Saved::Household(saved) => household::page(&saved),
            Saved::Unknown => {
                Page::new(&header.command, "These results have no charts; see summary.json.")
            }
        };
        assumptions::made_by(&mut page, &header);
        Ok(page.html(&self.warnings(), &header.warning_details.unwrap_or_default()))
    }
}

/// The 90% and 50% bands of a fan.
fn fan_bands(bands: Bands<'_>) -> [Series; 2] {
    [("90%", bands.wide), ("50%", bands.narrow)]
        .map(|(name, [low, high])| Series::band(name, Colour::nth(0), low, high))
}

/// The lower and the upper ends of `intervals`, with a hole where there is none.
fn ends(intervals: impl Iterator<Item = Option<[f64; 2]>>) -> (Vec<f64>, Vec<f64>) {
    intervals.map(|ends| ends.map_or((f64::NAN, f64::NAN), |[low, high]| (low, high))).unzip()
}

/// `2026-01-05 to 2026-01-09`.
fn days_of(period: heatplan_series::Period) -> String {
    period.to_string().replace("..", " to ")
}

/// A moment on the plant's clock, in a `format` of `strftime`.
fn clock(time: &str, subject: &Subject, format: &str) -> String {
    let local = time.parse::<Timestamp>().and_then(|time| time.in_tz(&subject.timezone));
    local.map(|local| local.strftime(format).to_string()).unwrap_or_default()
}

/// `16:00 to 20:00`, for some `steps` among `times`.
fn span(times: &[String], steps: Range<usize>, subject: &Subject) -> String {
    let start = &times[steps.start];
    let length =
        SignedDuration::try_from_secs_f64(60.0 * subject.step_minutes * steps.len() as f64);
    let end = start.parse::<Timestamp>().and_then(|start| start.checked_add(length?));
    let end = end.map(|end| end.to_string()).unwrap_or_default();
    [start, &end].map(|time| clock(time, subject, "%H:%M")).join(" to ")
}

/// A policy's colour on every page, from the end of the palette that few plants reach.
fn policy_colour(policy: &str) -> Colour {
    match policy {
        "stochastic" | "paper-stepwise" => Colour::nth(8),
        "curves" | "stepwise" => Colour::nth(6),
        "break-even" => Colour::nth(7),
        "hindsight" => Colour::nth(9),
        _ => Colour::GREY,
    }
}

/// `1 day`, `7 days`.
fn counted(count: f64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1.0 { "" } else { "s" })
}
