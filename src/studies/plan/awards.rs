//! The reserve capacity that was sold for the delivery day.

use heatplan_common::Result;
use heatplan_plant::{Asset, Plant, Reserve, Step};
use heatplan_series::{History, InputError, Problem, Severity, Warning, WarningCode};

use crate::{
    market::Ledger,
    model::{Obligations, power_range},
};

/// What `awards` oblige the plant to in the steps of `day`. Their price is the file's own, or else
/// the one that cleared, which `history` may have by now. It moves no decision.
pub fn sold(
    plant: &Plant,
    awards: Option<&History>,
    history: Option<&History>,
    day: &[Step],
) -> Result<Obligations<f64>> {
    let (mut ledger, Some(awards)) = (Ledger::default(), awards) else {
        return Ok(Obligations::default());
    };
    let (start, end, seconds) =
        (day[0].time, day[day.len() - 1].end(), (day[0].hours * 3600.0).round() as i64);
    check_columns(plant, awards)?;
    if awards.grid().end() <= start || awards.grid().start() >= end {
        let cause = format!(
            "the awards are for {} to {}, and not for {}",
            awards.grid().start(),
            awards.grid().end(),
            day[0].day
        );
        return Err(Problem::new(cause, "give the awards of the delivery day")
            .in_file(awards.name())
            .into());
    }
    if awards.grid().start() > start || awards.grid().end() < end {
        let [from, to] = [awards.grid().start(), awards.grid().end()].map(|t| plant.clock(t));
        let cause = format!("the awards cover only {from} to {to}, and not all of {}", day[0].day);
        let fix = "give evenly spaced rows for the whole day, with 0 where nothing was sold";
        return Err(Problem::new(cause, fix).in_file(awards.name()).into());
    }
    if awards.grid().step_seconds() < seconds {
        let fix = "set `market.step_minutes` to theirs, so that none is averaged away";
        return Err(Problem::new("the awards have shorter steps than the plan", fix)
            .in_file(awards.name())
            .into());
    }
    let (awards, mut problems) = (awards.resampled(seconds)?, Vec::new());
    for (index, reserve) in plant.reserves().iter().enumerate() {
        let name = format!("{}_mw", reserve.kind.name());
        let mw = awards.complete(&name, start, end)?;
        let fault = day
            .iter()
            .zip(mw)
            .find_map(|(step, mw)| Some((step, mw, fault(plant, reserve, step, *mw)?)));
        problems.extend(fault.map(|(step, mw, (cause, fix))| {
            Problem::new(format!("`{name}` is {mw} at {}, {cause}", plant.clock(step.time)), fix)
                .in_file(awards.name())
        }));
        let price = |step: &Step| {
            let column = reserve.kind.capacity_column(plant.currency());
            let at = |table: &History| {
                Some(table.column(&column)?[table.grid().index_of(step.time)?])
                    .filter(|p| p.is_finite())
            };
            at(&awards).or(history.filter(|_| !reserve.is_paid_as_bid).and_then(at)).unwrap_or(0.0)
        };
        ledger.enter_awards(index, mw.iter().copied().zip(day.iter().map(price)));
    }
    InputError::unless_empty(problems)?;
    Ok(ledger.sold)
}

pub fn missing(plant: &Plant, awards: Option<&History>) -> Option<Warning> {
    (awards.is_none() && !plant.reserves().is_empty()).then(|| {
        let message = "the plant has reserves, but no awards were given (--awards)";
        Warning::new(WarningCode::AwardsMissing, Severity::Warning, message, "none are held")
    })
}

/// An award for a product that the plant lacks would go unheld.
fn check_columns(plant: &Plant, awards: &History) -> std::result::Result<(), InputError> {
    let is_known =
        |product: &str| plant.reserves().iter().any(|reserve| reserve.kind.name() == product);
    let unknown =
        awards.columns().filter(|(_, mw)| mw.iter().any(|mw| *mw > 0.0)).filter_map(|(name, _)| {
            let product = name
                .strip_suffix("_mw")
                .filter(|product| !product.ends_with("_procured") && !is_known(product))?;
            let cause =
                format!("`{name}` has awards, but {} has no [reserve.{product}]", plant.file());
            Some(
                Problem::new(cause, "add that table, or correct the column's name")
                    .in_file(awards.name()),
            )
        });
    InputError::unless_empty(unknown.collect())
}

/// Why no plan could hold `mw`. While a provider is out, the plan comes with a shortfall instead.
fn fault(plant: &Plant, reserve: &Reserve, step: &Step, mw: f64) -> Option<(String, &'static str)> {
    let most = reserve.providers.iter().map(|provider| match provider.asset {
        Asset::Unit(index) if step.values.units[index].is_out => f64::INFINITY,
        Asset::Unit(index) => {
            let (least, most) = power_range(&plant.units()[index], &step.values.units[index]);
            most - least
        }
        Asset::Battery(index) => {
            step.values.stores[index].charge_max_mw + step.values.stores[index].discharge_max_mw
        }
    });
    let most: f64 = most.sum();
    if mw < 0.0 {
        Some(("below 0".to_owned(), "give up and down alike as positive MW"))
    } else if mw > reserve.max_mw + 1e-6 {
        Some((
            format!("above the prequalified `max_mw` of {}", reserve.max_mw),
            "check the award and its unit",
        ))
    } else {
        // A forecast of the COP, or a derating, may have moved the limit a little since the offer.
        (mw > 1.25 * most).then(|| {
            (
                format!("but its units can hold only {most:.1} MW"),
                "check the award, and the reserve's `units`",
            )
        })
    }
}
