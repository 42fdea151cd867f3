//! Which columns of a file to take, and under which names.

use super::{
    ReadOptions,
    faults::{all, listed},
    frame::{Frame, key},
    meaning::{Quantity, Source},
    naming::Pick,
    unit::Unit,
    words::{self, Words, best_matches},
};
use crate::InputError;

pub(super) struct Selector<'a> {
    pub frame: &'a Frame,
    pub sources: Vec<Source>,
    /// This is the only file, so every option is meant for it.
    pub alone: bool,
    /// The `--unit` options.
    pub units: &'a [String],
}

impl Selector<'_> {
    fn headers<'a>(&'a self, sources: impl IntoIterator<Item = &'a Source>) -> Vec<&'a str> {
        sources.into_iter().map(|source| self.frame.headers[source.column].full.as_str()).collect()
    }

    fn filled(&self) -> Vec<&Source> {
        self.sources.iter().filter(|source| !source.is_empty).collect()
    }

    /// A tidy history that is joined with downloads keeps all its columns: the options are for the
    /// downloads, unless one names a column of its own in full.
    pub fn is_beside_downloads(&self, options: &ReadOptions) -> bool {
        let is_named =
            |source: &Source| options.columns.iter().any(|wanted| key(wanted) == source.key);
        let is_tidy = self.sources.iter().any(|source| Quantity::of_name(&source.key).is_some());
        !self.alone && is_tidy && !self.sources.iter().any(is_named)
    }

    /// Keeps the columns whose header names `area`, if any does.
    pub fn keep_area(&mut self, area: &str) -> bool {
        let wanted = Words::of(area);
        let names_it = |source: &Source| {
            let header = &self.frame.headers[source.column];
            let verbatim = header.full.to_lowercase().contains(&area.to_lowercase());
            verbatim && header.words.includes(&wanted) && !source.is_empty
        };
        let named: Vec<&Source> = self.sources.iter().filter(|source| names_it(source)).collect();
        let best = best_matches(area, &self.headers(named.iter().copied()));
        let kept: Vec<Source> = best.into_iter().map(|index| named[index].clone()).collect();
        let found = !kept.is_empty();
        if found {
            self.sources = kept;
        }
        found
    }

    /// The columns that the options ask for, or else those that speak for themselves.
    /// Adds the `--column` options that it follows to `used`.
    pub fn picks(
        &self,
        options: &ReadOptions,
        used: &mut Vec<String>,
    ) -> Result<Vec<Pick>, InputError> {
        let targets: Vec<String> = options.targets.iter().map(|target| key(target)).collect();
        let paired = targets.len() == options.columns.len();
        if self.is_beside_downloads(options) {
            return self.by_headers();
        }
        let mut picks = Vec::new();
        for (index, wanted) in options.columns.iter().enumerate() {
            let place = wanted.strip_prefix('#').and_then(|number| number.parse::<usize>().ok());
            let matches = match place {
                Some(place) => self
                    .sources
                    .iter()
                    .position(|source| source.column + 1 == place)
                    .into_iter()
                    .collect(),
                None => best_matches(wanted, &self.headers(&self.sources)),
            };
            let matches: Vec<&Source> = matches.into_iter().map(|at| &self.sources[at]).collect();
            if matches.is_empty() && !self.alone {
                continue;
            }
            used.push(wanted.clone());
            let meant = if paired { &targets[index..=index] } else { &targets[..] };
            picks.push(self.by_column(wanted, matches, meant, paired));
        }
        if picks.is_empty() {
            // A target that is paired with a column may still serve a file that lacks the column.
            picks.extend(targets.iter().filter_map(|target| self.by_target(target, paired)));
        }
        let picks = if picks.is_empty() { self.by_headers()? } else { all(picks)? };
        for (index, pick) in picks.iter().enumerate() {
            if let Some(twin) = picks[..index]
                .iter()
                .find(|other| other.name == pick.name || other.column == pick.column)
            {
                let [a, b] = [twin, pick]
                    .map(|p| format!("{} as `{}`", self.frame.headers[p.column].shown(), p.name));
                let fix = "give each column its own name, or pair each --column with an --as";
                return Err(self
                    .frame
                    .header_problem(format!("cannot take both {a} and {b}"), fix)
                    .into());
            }
        }
        Ok(picks)
    }

    fn by_column(
        &self,
        wanted: &str,
        mut matches: Vec<&Source>,
        targets: &[String],
        paired: bool,
    ) -> Result<Pick, InputError> {
        if matches.len() > 1 {
            let fitting = |source: &&Source| {
                !source.is_empty
                    && (targets.is_empty() || targets.iter().any(|t| converts(source, t)))
            };
            matches = Some(matches.iter().copied().filter(fitting).collect())
                .filter(|m: &Vec<_>| !m.is_empty())
                .unwrap_or(matches);
        }
        let source = match matches[..] {
            [source] => source,
            [] => {
                let cause = format!(
                    "no column of numbers matches `{wanted}`; there are {}",
                    listed(self.headers(self.filled()))
                );
                return Err(self
                    .frame
                    .header_problem(cause, "pass a part of one of these to --column")
                    .into());
            }
            _ => return Err(self.ambiguous(&format!("`{wanted}` is in"), &matches)),
        };
        let open = |target: &&String| {
            converts(source, target) && source.tidy_name().is_none_or(|own| own == **target)
        };
        match targets.iter().filter(|target| paired || open(target)).collect::<Vec<_>>()[..] {
            [target] => self.named(source, target),
            _ => self.unnamed(source),
        }
    }

    /// `None` if the target is meant for another file.
    fn by_target(&self, target: &str, is_paired: bool) -> Option<Result<Pick, InputError>> {
        let quantity = Quantity::of_name(target);
        let filled = self.filled();
        let mut candidates: Vec<&Source> =
            filled.iter().copied().filter(|source| converts(source, target)).collect();
        if !self.alone {
            let speaks_for_itself =
                filled.iter().any(|source| source.tidy_name().is_some() || source.is_published);
            candidates.retain(|source| match source.quantity {
                _ if source.key == target => true,
                Some(own) => Some(own) == quantity,
                None => !speaks_for_itself && (!is_paired || filled.len() == 1),
            });
        }
        let is_forecast = target.contains("_forecast_");
        let preferences: [&dyn Fn(&Source) -> bool; 4] = [
            &|source| source.key == target,
            &|source| self.frame.headers[source.column].words.has(words::FORECAST) == is_forecast,
            &|source| quantity.is_some() && source.quantity == quantity,
            &|source| {
                source.unit != Unit::Unknown && Unit::named_in(&Words::of(target)) != Unit::Unknown
            },
        ];
        for prefers in preferences {
            if candidates.iter().any(|source| prefers(source)) {
                candidates.retain(|source| prefers(source));
            }
        }
        match candidates[..] {
            [source] => Some(self.named(source, target)),
            [] => {
                // Naming the nearest miss gives the reason, such as the wrong currency.
                let alike =
                    filled.iter().find(|source| quantity.is_some() && source.quantity == quantity);
                Some(self.named(alike.or(filled.first().filter(|_| self.alone))?, target))
            }
            _ => Some(Err(self.ambiguous(&format!("`{target}` could be"), &candidates))),
        }
    }

    /// A file that is laid out for heatplan gives all its columns, a download those it needs.
    pub fn by_headers(&self) -> Result<Vec<Pick>, InputError> {
        let filled = self.filled();
        if filled.iter().any(|source| source.is_published) {
            return self.published();
        }
        let is_plain = |source: &&Source| self.frame.headers[source.column].name == source.key;
        let calls_it_time = self.frame.headers.iter().any(|header| header.key() == "time");
        let is_snake = |source: &&Source| {
            self.frame.headers[source.column].name.eq_ignore_ascii_case(&source.key)
        };
        let is_tidy = self.sources.iter().any(Source::has_tidy_header)
            || (!filled.is_empty()
                && (filled.iter().all(is_plain) || (calls_it_time && filled.iter().all(is_snake))));
        if is_tidy {
            let kept =
                self.sources.iter().filter(|source| !source.is_empty || source.has_tidy_header());
            return all(kept.map(|source| self.in_tidy_file(source)));
        }
        let rivals = |quantity| {
            filled.iter().copied().filter(|s| s.quantity == Some(quantity)).collect::<Vec<_>>()
        };
        let known = [
            (Quantity::Heat, "the heat demand"),
            (Quantity::Price, "the price"),
            (Quantity::Temperature, "the temperature"),
        ];
        let picks =
            all(known.into_iter().filter_map(|(quantity, what)| match &rivals(quantity)[..] {
                [] => None,
                [source] => Some(self.unnamed(source)),
                several => Some(Err(self.ambiguous(&format!("{what} could be"), several))),
            }))?;
        match filled[..] {
            _ if !picks.is_empty() => Ok(picks),
            [source] => Ok(vec![self.unnamed(source)?]),
            [] => Err(self
                .frame
                .header_problem("no column holds numbers", "export a period that has values")
                .into()),
            _ => Err(self.ambiguous("the values could be", &filled)),
        }
    }

    /// Energinet's reserves and imbalances, in euros if it has them, and the spot price beside them.
    fn published(&self) -> Result<Vec<Pick>, InputError> {
        let filled = self.filled();
        let in_euros = filled
            .iter()
            .any(|source| source.is_published && source.unit.currency() == Some("eur"));
        let is_taken = |source: &&Source| {
            let is_spot = source.quantity == Some(Quantity::Price);
            (source.is_published || (is_spot && !source.is_empty))
                && !(in_euros && source.unit.currency() == Some("dkk"))
        };
        all(self.sources.iter().filter(is_taken).map(|source| self.unnamed(source)))
    }

    fn ambiguous(&self, subject: &str, sources: &[&Source]) -> InputError {
        let cause = format!(
            "the column is ambiguous: {subject} {}",
            listed(self.headers(sources.iter().copied()))
        );
        let numbered = sources.iter().find(|source| self.frame.headers[source.column].is_repeated);
        let how =
            numbered.map_or("TEXT".to_owned(), |source| format!("\"#{}\"", source.column + 1));
        let fix = format!(
            "choose with `heatplan import --column {how}` or `--area NAME`, and name the result with `--as COLUMN`"
        );
        self.frame.header_problem(cause, fix).into()
    }
}

fn converts(source: &Source, target: &str) -> bool {
    source.unit.conversion_to(&Unit::named_in(&Words::of(target))).is_some()
}
