//! 100 simulated years over 10 surcharges, from reading the files to the finished results.

use std::{error::Error, time::Instant};

use heatplan::{Example, HouseholdOptions, Monitor, household};

const TARGET_SECONDS: f64 = 60.0;
const REPEATS: usize = 3;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    Example::named("household")?.write(folder.path())?;
    let surcharges: Vec<f64> = (0..10).map(|cents| f64::from(cents) / 100.0).collect();
    let mut options = HouseholdOptions::default();
    options.set = vec![
        "simulated_prices.years=100".to_owned(),
        format!("sweep={{ fuel = \"oil\", surcharge_per_kwh = {surcharges:?} }}"),
    ];
    let mut seconds = Vec::new();
    for _ in 0..REPEATS {
        let start = Instant::now();
        household(&folder.path().join("future.toml"), &options, &Monitor::default(), None)?;
        seconds.push(start.elapsed().as_secs_f64());
    }
    seconds.sort_by(f64::total_cmp);
    let (median, threads) = (seconds[REPEATS / 2], rayon::current_num_threads());
    println!(
        "100 years x 10 surcharges on {threads} threads: {median:.2} s, the median of {REPEATS} \
         (target: {TARGET_SECONDS} s)"
    );
    if median > TARGET_SECONDS { Err("the target is missed".into()) } else { Ok(()) }
}
