//! On clean days, a site decides what a backtest decides.

use heatplan::{Example, Table};

use crate::support::{Site, TOWN, at, csv, tasks};

/// A backtest looks no further than its period, so that goes on past the days that are compared.
const PERIOD: &str = "2026-01-15..2026-01-19";
const DAYS: [&str; 3] = ["2026-01-15", "2026-01-16", "2026-01-17"];

fn compare(example: &str, policy: &str, heat_model: &str) {
    let folder = tempfile::tempdir().unwrap();
    Example::named(example).unwrap().write(folder.path()).unwrap();
    let plant = std::fs::read_to_string(folder.path().join("plant.toml")).unwrap();
    let settings = format!(
        "rehearsal_from = 2026-01-14\nreplan_every_minutes = 1440\n[planning]\nscenarios = 4\nlook_ahead_h = 24
        policy = '{policy}'\nheat_model = '{heat_model}'\nprice_model = 'ar'"
    );
    let site = Site::new(&plant.replace("[market]", "[market]\nstep_minutes = 60"), &settings);
    let columns: Vec<&str> = TOWN.columns().map(|(name, _)| name).collect();
    site.write("inbox/history.csv", &csv(&columns, at("2025-10-10T00:00"), at("2026-01-25T00:00")));
    let options = format!(
        "--scenarios 4 --look-ahead 24 --policy {policy} --heat-model {heat_model} --price-model ar"
    );
    site.output(&format!("simulate plant.toml --history inbox/history.csv --period {PERIOD} {options} --out backtest"), 0);
    let backtest = site.table("backtest/dispatch.csv");
    // The exchange accepts what the backtest's curves do, which are not rounded to its ticks.
    let mut accepted = Table::default();
    accepted.push_texts("time", backtest.texts("time").unwrap());
    accepted.push_numbers("position_mw", backtest.numbers("position_mw").unwrap().to_vec());
    site.write("inbox/accepted.csv", &accepted.to_csv());

    for day in ["2026-01-14", DAYS[0], DAYS[1]] {
        site.run(&format!("{day}T07:20:00"));
        assert!(tasks(&site.run(&format!("{day}T10:30:00"))["done"]).contains(&"bid"));
    }
    site.run("2026-01-18T01:00:00");
    site.output("export . --out all", 0);
    for (number, day) in DAYS.into_iter().enumerate() {
        let expected = |name: &str| &backtest.numbers(name).unwrap()[24 * number..][..24];
        let settled = site.table(&format!("all/decisions/{day}-settle-1/dispatch.csv"));
        for (name, _) in settled.columns().iter().skip(1) {
            // A backtest gives no price where nothing was awarded.
            if !name.ends_with("_mw_h") {
                let mut pairs = settled.numbers(name).unwrap().iter().zip(expected(name));
                assert!(
                    pairs.all(|(a, b)| (a - b).abs() < 1e-6),
                    "{example} {day} {name}: {:?} {:?}",
                    settled.numbers(name),
                    expected(name)
                );
            }
        }
        let bids = site.table(&format!("outbox/{day}-bid-1/bids.csv"));
        let (prices, volumes) =
            (bids.numbers("price_eur_mwh").unwrap(), bids.numbers("volume_mw").unwrap());
        for (t, time) in settled.texts("time").unwrap().iter().enumerate() {
            let price = expected("price_eur_mwh")[t];
            let is_above =
                |row: &usize| bids.texts("time").unwrap()[*row] == *time && prices[*row] > price;
            let high = (0..prices.len()).find(is_above).unwrap();
            let share = (price - prices[high - 1]) / (prices[high] - prices[high - 1]);
            let mw = volumes[high - 1] + share * (volumes[high] - volumes[high - 1]);
            let blocks = if example == "reserves" { expected("engine.power_mw")[t] } else { 0.0 };
            assert!(
                (mw + blocks - expected("position_mw")[t]).abs() <= 0.05 + 1e-6,
                "{example} {time}"
            );
        }
    }
}

#[test]
fn with_a_unit_that_is_committed_a_day_ahead_and_a_weather_forecast() {
    compare("town", "curves", "auto");
}

#[test]
fn with_reserves_and_blocks() {
    compare("reserves", "curves", "ar");
}

#[test]
fn without_scenarios() {
    compare("town", "deterministic", "ar");
}
