//! The savings over the sweep: the paper's figures 4 and 5, and its table 1.

use super::each;
use crate::report::{
    page::{Axis, Cell, Chart, Colour, Field, Page, Panel, Series},
    text::number,
};

const MOST_ROWS: usize = 200;
const SURCHARGE: &str = "surcharge_per_kwh";
const RELIEF: &str = "tax_relief_per_kwh";

pub struct Sweep<'a> {
    summary: Field<'a>,
    runs: Vec<Field<'a>>,
    currency: String,
}

/// A swept value as the study gave it.
pub fn swept(run: &Field<'_>, key: &str) -> String {
    match run.at(key).number() {
        value if value.is_finite() => value.to_string(),
        _ => run.at(key).text(),
    }
}

/// A run's rod, tank and fuel, in words.
pub fn house(run: &Field<'_>) -> String {
    let [rod, tank, fuel] = ["rod_kw", "tank_l", "fuel"].map(|key| swept(run, key));
    format!("a {rod} kW rod with a {tank} l tank, against {fuel},")
}

impl<'a> Sweep<'a> {
    pub fn of(summary: &Field<'a>) -> Self {
        let (runs, currency) = (summary.at("runs").items(), summary.at("currency").text());
        Self { summary: summary.clone(), runs, currency }
    }

    /// The runs that agree with `model` in all `keys`.
    fn like(&self, model: &Field<'_>, keys: &[&str]) -> Vec<Field<'a>> {
        let agrees = |run: &&Field<'_>| keys.iter().all(|key| swept(run, key) == swept(model, key));
        self.runs.iter().filter(agrees).cloned().collect()
    }

    /// The runs of `model`'s house, from the lowest surcharge up.
    fn by_surcharge(&self, model: &Field<'_>) -> Vec<Field<'a>> {
        let mut runs = self.like(model, &["fuel", "rod_kw", "tank_l"]);
        runs.sort_by(|a, b| a.at(SURCHARGE).number().total_cmp(&b.at(SURCHARGE).number()));
        runs
    }

    /// The run that the page opens with.
    pub fn featured(&self) -> Field<'a> {
        let run = self.summary.at("featured_run").number() as usize;
        self.summary.at("runs").item(run.saturating_sub(1))
    }

    pub fn answer(&self) -> String {
        let (featured, currency) = (self.featured(), &self.currency);
        format!(
            "At a surcharge of {} {currency}/kWh, {} saves {} {currency} a year.",
            swept(&featured, SURCHARGE),
            house(&featured),
            number(featured.at("saving").number(), 0)
        )
    }

    /// The first rod and tank over the surcharge: a chart for oil, for gas, and for other fuels.
    pub fn charts(&self, page: &mut Page<'_>) {
        let featured = self.featured();
        if self.by_surcharge(&featured).len() < 2 {
            return;
        }
        let fuels = self.like(&featured, &["rod_kw", "tank_l", SURCHARGE]);
        let chart = |(start, title): (&str, &str)| {
            let fuels = fuels.iter().filter(|run| swept(run, "fuel").starts_with(start));
            let fuels: Vec<&Field<'_>> = fuels.collect();
            (!fuels.is_empty()).then(|| self.chart(&fuels).titled(title))
        };
        let kinds = [("oil", "Against oil"), ("gas", "Against gas"), ("fuel", "")];
        let band = match featured.at("saving_band").exists() {
            true => " The shade holds 90% of the drawn years.",
            false => "",
        };
        let guide = format!(
            "A {} kW rod and a {} l tank, as in the paper's figures 4 and 5. The dashed ceiling is \
             what knowing the whole year's prices would save.{band}",
            swept(&featured, "rod_kw"),
            swept(&featured, "tank_l"),
        );
        page.section("What the rod saves", &guide);
        page.charts_abreast(&kinds.into_iter().filter_map(chart).collect::<Vec<_>>());
    }

    fn chart(&self, fuels: &[&Field<'_>]) -> Chart {
        let by_relief = self.featured().at(RELIEF).exists();
        let (mut places, mut savings, mut fuel_saved) = (Vec::new(), Vec::new(), Vec::new());
        for (index, fuel) in fuels.iter().enumerate() {
            let mut runs = self.by_surcharge(fuel);
            if by_relief {
                runs.reverse();
            }
            places = each(&runs, if by_relief { RELIEF } else { SURCHARGE });
            let (name, colour) = (swept(fuel, "fuel"), Colour::nth(index));
            let [low, high]: [Vec<f64>; 2] = [0, 1]
                .map(|end| runs.iter().map(|r| r.at("saving_band").item(end).number()).collect());
            let ceiling = each(&runs, "saving_perfect_knowledge");
            savings.extend([
                Series::band("", colour, &low, &high),
                Series::line(&name, colour, &each(&runs, "saving")),
                Series::line("ceiling", colour, &ceiling).dashed(),
            ]);
            fuel_saved.push(Series::line(&name, colour, &each(&runs, "fuel_saved_kwh")));
        }
        let (currency, along) =
            (&self.currency, if by_relief { "Tax relief" } else { "Surcharge" });
        let panels = [
            Panel::new(&format!("Saving, {currency} a year"), savings),
            Panel::new("Fuel saved, kWh", fuel_saved).low(),
        ];
        Chart::new(Axis::numbers(&format!("{along}, {currency}/kWh"), &places), panels)
    }

    /// Each rod and tank against each fuel, at the featured run's surcharge.
    pub fn sizes(&self, page: &mut Page<'_>) {
        let featured = self.featured();
        let sizes = self.like(&featured, &["fuel", SURCHARGE]);
        if sizes.len() < 2 {
            return;
        }
        let fuels = |size: &Field<'_>| self.like(size, &["rod_kw", "tank_l", SURCHARGE]);
        let row = |size: &Field<'_>| {
            let names = ["rod_kw", "tank_l"].map(|key| Cell::from(swept(size, key)));
            names.into_iter().chain(fuels(size).iter().map(|r| r.at("saving").cell(2))).collect()
        };
        let names: Vec<String> = fuels(&featured).iter().map(|run| swept(run, "fuel")).collect();
        let headers: Vec<&str> =
            ["Rod, kW", "Tank, l"].into_iter().chain(names.iter().map(String::as_str)).collect();
        let guide = format!(
            "The saving in {0} a year at a surcharge of {1} {0}/kWh, as in the paper's table 1.",
            self.currency,
            swept(&featured, SURCHARGE)
        );
        page.section("Rod and tank size", &guide);
        page.table(&headers, &sizes.iter().take(MOST_ROWS).map(row).collect::<Vec<_>>(), 0);
    }

    pub fn all_runs(&self, page: &mut Page<'_>) {
        let cut = match self.runs.len() > MOST_ROWS {
            true => format!(" These are the first {MOST_ROWS}; runs.csv has them all."),
            false => String::new(),
        };
        page.section("Every run", &format!("Money is in {}, for one year.{cut}", self.currency));
        let mut columns = vec![
            ("Surcharge", SURCHARGE, 4),
            ("Cost", "annual_cost", 2),
            ("Saving", "saving", 2),
            ("90% of years", "saving_band", 0),
            ("Ceiling", "saving_perfect_knowledge", 2),
            ("Fuel saved, kWh", "fuel_saved_kwh", 0),
            ("Power, kWh", "power_used_kwh", 0),
            ("Payback, years", "payback_years", 1),
        ];
        columns.retain(|(_, key, _)| self.runs.iter().any(|run| run.at(key).exists()));
        let row = |run: &Field<'_>| {
            let names = ["fuel", "rod_kw", "tank_l"].map(|key| Cell::from(swept(run, key)));
            let figures = columns.iter().map(|&(_, key, decimals)| match key {
                "saving_band" => run.at(key).interval(decimals),
                _ => run.at(key).cell(decimals),
            });
            names.into_iter().chain(figures).collect()
        };
        let headers = columns.iter().map(|(header, ..)| *header);
        let headers: Vec<&str> =
            ["Fuel", "Rod, kW", "Tank, l"].into_iter().chain(headers).collect();
        page.table(&headers, &self.runs.iter().take(MOST_ROWS).map(row).collect::<Vec<_>>(), 1);
    }
}
