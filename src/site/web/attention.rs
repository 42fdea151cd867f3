//! What the operator should know before anything else.

use std::collections::BTreeSet;

use heatplan_series::{InputError, Severity, WarningCode};
use heatplan_site::{later, sources};

use super::{
    html::{Tone, folded, sentence},
    room::Room,
};
use crate::Result;

/// The timer should fire several times within this.
const SILENCE_MINUTES: i64 = 20;
/// Further notices are folded away, so that the page stays in view.
const MOST_SHOWN: usize = 3;
/// These are the same every day, and not the operator's to mend. They are always folded away.
const STANDING: [WarningCode; 5] = [
    WarningCode::ColumnUnused,
    WarningCode::HistoryShort,
    WarningCode::OwnForecastUsed,
    WarningCode::PlantSetting,
    WarningCode::PriceLimitsUnknown,
];

impl Room<'_> {
    pub fn attention(&self, refusal: Option<&InputError>) -> Result<String> {
        let notice = |tone: Tone, html: &str| {
            format!("<div class=\"notice {}\">{html}</div>\n", tone.class())
        };
        let mut html = String::new();
        for problem in refusal.iter().flat_map(|own| &own.problems) {
            let text = format!(
                "<b>Nothing was saved.</b> {} {}",
                sentence(&problem.cause),
                sentence(&problem.fix)
            );
            html += &notice(Tone::Alarm, &format!("<p role=\"alert\">{text}</p>"));
        }
        if self.is_working {
            html += &notice(
                Tone::Plain,
                "<p id=\"working\" role=\"status\">Replanning. The page updates when it is done.</p>",
            );
        } else if self.site.is_overtaken(self.today.as_ref().map(|own| &own.decision))? {
            let text =
                "<p id=\"overtaken\">The schedule does not yet know of the latest change.</p>";
            html += &notice(
                Tone::Caution,
                &(text.to_owned() + &self.form("/replan", "", "Replan now")),
            );
        }
        let mut notices = self.notices()?;
        notices.sort_by_key(|own| own.0);
        let mut seen = BTreeSet::new();
        notices.retain(|own| seen.insert(own.1.clone()));
        let count = |tone: Tone| notices.iter().filter(|own| own.0 <= tone).count();
        let in_view = count(Tone::Caution).min(MOST_SHOWN).max(count(Tone::Alarm));
        let all: Vec<String> = notices
            .iter()
            .map(|(tone, text)| notice(*tone, &format!("<p>{}</p>", sentence(text))))
            .collect();
        let (shown, rest) = all.split_at(in_view);
        html += &shown.concat();
        if !rest.is_empty() {
            html +=
                &folded("more-warnings", &format!("Further notes: {}", rest.len()), &rest.concat());
        }
        Ok(format!("<div id=\"attention\">{html}</div>"))
    }

    fn notices(&self) -> Result<Vec<(Tone, String)>> {
        let (site, mut notices) = (self.site, Vec::new());
        match site.store.runs()? {
            None => notices
                .push((Tone::Alarm, "the site has not run yet: call `heatplan run`".to_owned())),
            Some((_, last)) if later(last, SILENCE_MINUTES) < site.now => {
                let text = format!(
                    "`heatplan run` was last called at {}, so gates may be missed: check its timer",
                    self.when(last)
                );
                notices.push((Tone::Alarm, text));
            }
            Some(_) => {}
        }
        let entries = site.store.entries(site.midnight(site.day(0), 0), site.now, 2000)?;
        for (index, entry) in entries.iter().enumerate() {
            let is_mended = || {
                entries[..index].iter().any(|own| {
                    own.day == entry.day && entry.text.contains(&format!("`{}`", own.task))
                })
            };
            if entry.task == "missed" || (entry.task == "failed" && !is_mended()) {
                notices.push((Tone::Alarm, entry.text.replace("\n    fix:", ". Fix:")));
            }
        }
        for (name, status) in sources::statuses(&site.settings, &site.store)? {
            let text = |(since, fault)| {
                format!("{name} has been down since {}: {fault}", self.when(since))
            };
            notices.extend(status.down.map(|down| (Tone::Caution, text(down))));
        }
        let refused = sources::refused_files(&site.settings, &site.store)?.into_iter();
        notices.extend(refused.map(|fault| {
            (Tone::Caution, format!("refused {}", fault.replace("\n    fix:", ". Fix:")))
        }));
        let (kind, day) = site.next_gate();
        let open =
            self.orders.iter().filter(|own| (own.decision.kind, own.decision.day) == (kind, day));
        for warning in
            self.today.iter().chain(&self.tomorrow).chain(open).flat_map(|own| own.warnings())
        {
            // The sources speak for themselves above, and as they are now.
            if warning.severity > Severity::Info && warning.code != WarningCode::SourceDown {
                let tone = match warning.severity {
                    Severity::Doubt => Tone::Alarm,
                    _ if STANDING.contains(&warning.code) => Tone::Plain,
                    _ => Tone::Caution,
                };
                notices.push((tone, warning.to_string()));
            }
        }
        Ok(notices)
    }
}
