//! Each option of a study, on data whose answer is known.

use std::sync::{Arc, OnceLock};

use assert_cmd::cargo::cargo_bin_cmd;
use heatplan::{Error, HouseholdOptions, Monitor, OutputFolder, Results, household};
use heatplan_forecasting::garch::Parameters;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::{
    assert_near, column,
    made_up::{DAILY_LOSS_KWH, Folder},
};

/// What the paper's house and its cold tank take in 2023.
const NEED_KWH: f64 = 18_894.0 + 365.0 * DAILY_LOSS_KWH;
const DRAWN: &str = "simulated_prices={ years = 12, noise = \"paper\" }";

#[test]
fn vat_is_added_to_the_spot_price_and_the_surcharge() {
    let run = &Folder::new().run(&["vat=0.2", "boiler_efficiency=0.8"]).summary.runs[0];
    assert_near(run.annual_cost, NEED_KWH * 0.05 * 1.2, 1e-6);
    assert_near(run.annual_cost_without_rod, NEED_KWH / 0.8 * 0.08, 1e-6);
    assert_near(run.power_used_kwh, NEED_KWH, 1e-6);
    assert_near(run.fuel_saved_kwh, NEED_KWH / 0.8, 1e-6);
    assert_eq!(run.rod_hours, 8760.0);
}

#[test]
fn relief_comes_off_the_full_surcharge_for_each_of_the_papers_fuels() {
    let set = ["full_surcharge_per_kwh=0.15", "sweep={ tax_relief_per_kwh = [0.05, 0.15] }"];
    let runs = Folder::new().run(&set).summary.runs;
    assert_eq!(runs.len(), 8);
    for (pair, fuel) in runs.chunks(2).zip([0.0679, 0.0905, 0.0624, 0.0831]) {
        assert_eq!((pair[0].choice.surcharge_per_kwh, pair[0].saving), (0.1, 0.0));
        assert_near(pair[1].saving, NEED_KWH * (fuel - 0.04), 1e-6);
    }
}

#[test]
fn the_investment_pays_back_and_breaks_even() {
    let investment = "investment={ cost = 1000, lifetime_years = 2, interest_rate = 0.1 }";
    let summary = Folder::new().run(&[investment, "sweep.rod_kw=[6,0]"]).summary;
    assert_near(summary.runs[0].payback_years.unwrap(), 1000.0 / (NEED_KWH * 0.03), 1e-9);
    let needed = 1000.0 / (1.0 / 1.1 + 1.0 / 1.21);
    assert_near(summary.break_even[0].needed_saving, needed, 1e-9);
    assert_near(summary.break_even[0].surcharge_per_kwh.unwrap(), 0.04 - needed / NEED_KWH, 2e-6);
    assert_eq!(
        (summary.runs[1].payback_years, summary.break_even[1].surcharge_per_kwh),
        (None, None)
    );
}

#[test]
fn a_measured_load_is_taken_in_kw_or_mw_at_any_step() {
    let folder = Folder::new();
    folder.edit(
        "study.toml",
        "temperature = \"weather.csv\"\nregion = \"Berlin\"",
        "heat_load = \"load.csv\"",
    );
    for (header, minutes, value) in [("heat_demand_kw", 15, "2"), ("heat_demand_mw", 1440, "0.002")]
    {
        folder.series("load.csv", header, minutes, |_| value.into());
        let summary = folder.run(&[]).summary;
        assert_near(summary.runs[0].power_used_kwh, 2.0 * 8760.0 + 365.0 * DAILY_LOSS_KWH, 1e-6);
        assert_eq!((summary.region, summary.fleet), (None, None));
    }
}

#[test]
fn quarter_hourly_prices_keep_their_step() {
    let folder = Folder::new();
    let price = |quarter| if quarter % 4 == 0 { "0".into() } else { "500".into() };
    folder.series("prices.csv", "price_eur_mwh", 15, price);
    let run = &folder.run(&[]).summary.runs[0];
    assert_near(run.power_used_kwh, 8760.0 * 6.0 / 4.0, 1e-6);
}

#[test]
fn the_hourly_shape_follows_the_days_temperature_class() {
    let folder = Folder::new();
    folder.series("weather.csv", "temperature_c", 60, |hour| {
        if hour < 2400 { "0".into() } else { "20".into() }
    });
    let class = |up_to: i32, peak: i32| {
        (0..24).map(move |hour| format!("{up_to},{hour},{}\n", if hour == peak { 27 } else { 1 }))
    };
    let rows: String = class(15, 18).chain(class(0, 6)).collect();
    folder.write("shape.csv", &format!("up_to_c,hour,share\n{rows}"));
    let study = folder.run(&["hourly_shape=shape.csv"]);
    let (hours, days) =
        (column(&study, "operation", "heat_kwh"), column(&study, "heat", "heat_kwh"));
    assert_near(hours[6] / days[0], 0.54, 1e-6);
    assert_near(hours[200 * 24 + 18] / days[200], 0.54, 1e-6);
    assert_near(study.summary.annual_heat_kwh, 18_894.0, 1e-6);
}

#[test]
fn the_fleet_is_every_states_houses() {
    let folder = Folder::new();
    folder.series("south.csv", "temperature_c", 1440, |day| {
        if day < 180 { "0".into() } else { "15".into() }
    });
    let study = folder
        .run(&["fleet={ gas_price_per_kwh = 0.01, temperature = { Bayern = \"south.csv\" } }"]);
    let fleet = study.summary.fleet.as_ref().unwrap();
    assert_near(fleet.load.houses.into(), 3.16e6, 0.005e6);
    // Only the houses that burn oil find power cheaper.
    assert_near(fleet.load.energy_gwh, 316_724.0 * NEED_KWH / 1e6, 1e-6);
    let (berlin, bavaria) =
        (column(&study, "fleet", "Berlin.load_mw"), column(&study, "fleet", "Bavaria.load_mw"));
    assert_near(berlin[8000], 4244.0 * NEED_KWH / 8760.0 / 1000.0, 1e-5);
    assert!(bavaria[0] > 2.0 * bavaria[8000]);
}

#[test]
fn more_wind_lowers_the_drawn_prices_and_raises_the_saving() {
    let folder = Folder::with_market();
    let [today, windy] = [1.0, 2.0]
        .map(|by| folder.run(&[DRAWN, &format!("simulated_prices.wind_scale={by}")]).summary);
    let mean = |summary: &heatplan::HouseholdSummary| {
        summary.prices.simulated.as_ref().unwrap().prices.mean
    };
    assert_near(mean(&today), today.prices.real.mean, 0.5);
    assert_near(mean(&today) - mean(&windy), 15.0, 0.5);
    let [low, high] = windy.runs[0].saving_band.unwrap();
    assert!(
        today.runs[0].saving < low && low < windy.runs[0].saving && windy.runs[0].saving < high
    );
    let warned = [today, windy].map(|summary| summary.warnings.concat().contains("extrapolated"));
    assert_eq!(warned, [false, true]);
}

#[test]
fn the_seed_decides_the_result_and_the_threads_do_not() {
    let folder = Folder::with_market();
    let json = |options: &[&str]| {
        let mut command = cargo_bin_cmd!("heatplan");
        command.arg("household").arg(folder.path("study.toml")).args(["--json", "--set", DRAWN]);
        let output = command.args(options).assert().success().get_output().stdout.clone();
        serde_json::from_slice::<serde_json::Value>(&output).unwrap()
    };
    let (one, three) = (json(&["--threads", "1"]), json(&["--threads", "3"]));
    assert_eq!(one, three);
    assert_ne!(one["runs"], json(&["--seed", "7"])["runs"]);
    for key in [
        "rod_kw",
        "tank_l",
        "fuel_price_per_kwh",
        "surcharge_per_kwh",
        "annual_cost",
        "annual_cost_without_rod",
        "saving",
    ] {
        assert!(one["runs"][0][key].is_number(), "{key}");
    }
}

#[test]
fn an_interrupted_sweep_resumes_to_the_same_results() {
    let (folder, mut options) = (Folder::with_market(), HouseholdOptions::default());
    options.set =
        [DRAWN, "sweep.rod_kw=[1,2,3,4]", "investment.cost=500"].map(String::from).to_vec();
    let (study, out) =
        (folder.path("study.toml"), OutputFolder::open(&folder.path("out")).unwrap());
    let handle = Arc::new(OnceLock::<Monitor>::new());
    let stopper = handle.clone();
    let monitor = handle.get_or_init(|| {
        Monitor::with_listener(move |progress| {
            if progress.done == 2 {
                stopper.get().unwrap().cancel();
            }
        })
    });
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let stopped = one_thread.install(|| household(&study, &options, monitor, Some(&out)));
    assert!(matches!(stopped, Err(Error::Interrupted)));
    let pieces = folder.path("out/.unfinished").read_dir().unwrap().next().unwrap().unwrap();
    assert_eq!(pieces.path().read_dir().unwrap().count(), 2);
    let [resumed, fresh] = [Some(&out), None]
        .map(|out| household(&study, &options, &Monitor::default(), out).unwrap());
    assert_eq!(resumed.summary, fresh.summary);
}

#[test]
fn the_page_shows_each_figure_and_is_the_same_from_saved_results() {
    let folder = Folder::with_market();
    let sweep = "sweep={ rod_kw = [3, 6], surcharge_per_kwh = [0.0, 0.02, 0.1] }";
    let study = folder.run(&[DRAWN, sweep, "investment.cost=500"]);
    let page = study.results.report_html();
    let saving = study.summary.runs[1].saving;
    assert!(page.contains(&format!(
        "0.02 EUR/kWh, a 3 kW rod with a 500 l tank, against oil, saves {saving:.0} EUR"
    )));
    for part in
        ["Against gas", "Rod and tank size", "fitted cubic", "Where the rod pays", "Thuringia"]
    {
        assert!(page.contains(part), "{part}");
    }
    OutputFolder::open(&folder.path("out")).unwrap().save(&study.results).unwrap();
    assert!(Results::load(&folder.path("out")).unwrap().report_html() == page);
}

#[test]
fn the_fleet_draws_the_houses_heat_unless_it_has_its_own() {
    let folder = Folder::new();
    let [usual, frugal, apart] = [
        &[][..],
        &["annual_heat_kwh=9000"],
        &["annual_heat_kwh=9000", "fleet.annual_heat_kwh=18894"],
    ]
    .map(|set| folder.run(set));
    let fleet = frugal.summary.fleet.as_ref().unwrap();
    // Power is always cheaper than either fuel, so the rods make all the heat.
    let need_kwh = 9000.0 + 365.0 * DAILY_LOSS_KWH;
    assert_near(fleet.load.energy_gwh, f64::from(fleet.load.houses) * need_kwh / 1e6, 1e-3);
    assert_eq!(apart.summary.fleet, usual.summary.fleet);
    let page = frugal.results.report_html();
    for words in ["each used 9,000 kWh", "One weather station", "spread evenly"] {
        assert!(page.contains(words), "{words}");
    }
}

#[test]
fn the_three_fits_are_compared_and_either_criterion_chooses() {
    let folder = Folder::new();
    let noise = Parameters::new(&[0.7], &[0.1], 6.0, 0.3, 0.4, Some(5.0));
    let noise = noise.simulate(368 * 24, &mut ChaCha8Rng::seed_from_u64(2)).unwrap();
    folder.series("prices.csv", "price_eur_mwh,load_mw,wind_mw,solar_mw", 60, |hour| {
        let load = 5e4 + 2e4 * (hour as f64 * 0.031).sin();
        format!("{:.2},{load:.1},0,0", load / 1000.0 + noise[hour as usize])
    });
    for criterion in ["aic", "bic"] {
        let choice = format!("simulated_prices.criterion={criterion}");
        let study =
            folder.run(&["simulated_prices.years=1", "simulated_prices.clip=false", &choice]);
        let of = |name| column(&study, "fits", name);
        for (row, parameters) in [7.0, 8.0, 8.0].into_iter().enumerate() {
            let bic = parameters * 8760f64.ln() - 2.0 * of("log_likelihood")[row];
            assert_near(of("bic")[row], bic, 1e-6);
            assert_near(of("bic_per_hour")[row], bic / 8760.0, 1e-9);
            let is_least = of(criterion).iter().all(|other| *other >= of(criterion)[row]);
            assert_eq!(of("chosen")[row], f64::from(is_least));
        }
        assert!(criterion == "aic" || of("chosen")[0] == 1.0, "BIC finds the true orders");
        assert_eq!(study.results.tables()["estimates"].rows(), 4 + 7 + 8 + 8);
        let page = study.results.report_html();
        assert!(page.contains(&format!("chosen by {}", criterion.to_uppercase())));
        assert!(
            page.contains("/prices/simulated/fits/2/bic")
                && page.contains("cubic/standard_errors/3")
        );
    }
    let refusal = folder.try_run(&["simulated_prices={ noise = \"paper\", criterion = \"bic\" }"]);
    assert!(refusal.unwrap_err().to_string().contains("has no effect"));
}
