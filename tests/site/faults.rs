//! Faults that the eight days lack.

use std::{fs, net::TcpListener};

use crate::support::{MORNING, Site, at, csv, tasks};

fn state(time: &str) -> String {
    format!(
        "format = 1\ntime = {time}\nunit = {{ straw.on = true, engine.on = false }}\nstorage.tank.level_mwh = 99"
    )
}

#[test]
fn states_from_long_before_the_first_run_do_not_keep_days_from_being_settled() {
    let site = Site::example("");
    for day in ["02", "06", "12"] {
        site.write(&format!("inbox/{day}.toml"), &state(&format!("2026-01-{day}T22:00:00")));
    }
    let report = site.run("2026-01-14T01:00:00");
    let settled = report["done"].as_array().unwrap().iter().filter(|own| own["task"] == "settle");
    assert_eq!(Vec::from_iter(settled.map(|own| &own["day"])), ["2026-01-12", "2026-01-13"]);
}

#[test]
fn a_trip_of_last_night_that_is_entered_late_reaches_the_bids() {
    let site = Site::example("");
    fs::remove_file(site.path("inbox/state.toml")).unwrap();
    site.write("inbox/evening.toml", &state("2026-01-13T20:00:00"));
    site.run(MORNING);
    let trip = "unit=air&time=2026-01-13T22:10&until=2026-01-16T00:00";
    assert_eq!(site.serve().ask("POST /trip", &[], trip).0, 303);
    assert_eq!(tasks(&site.run(MORNING)["done"]), ["settle", "bid", "release", "replan"]);
    let schedule = site.table("outbox/2026-01-15-bid-2/schedule.csv");
    assert_eq!(schedule.numbers("air.heat_mw").unwrap(), [0.0; 24]);
}

#[test]
fn a_service_that_hangs_and_data_that_are_two_days_old_cost_no_gate() {
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let service = format!("area = 'DK1'\nurl = 'http://{}'", silent.local_addr().unwrap());
    let services: String = (0..2).map(|n| format!("\n[energinet.s{n}]\n{service}")).collect();
    let plant =
        Site::example("").read("plant.toml").replace("step_minutes = 60", "step_minutes = 15");
    let settings = format!(
        "rehearsal_from = {MORNING}\n[planning]\nscenarios = 2\nlook_ahead_h = 0{services}"
    );
    let site = Site::new(&plant, &settings);
    let columns = ["heat_demand_mw", "price_eur_mwh", "temperature_c"];
    site.write("inbox/old.csv", &csv(&columns, at("2025-12-20T00:00"), at("2026-01-12T00:00")));
    site.write("inbox/state.toml", &state("2026-01-13T20:00:00"));
    // Each would be waited for a minute, if the gate were further off.
    let warnings = site.run("2026-01-14T11:59:50")["warnings"].to_string();
    assert!(
        warnings.contains("energinet.s0 has been down") && warnings.contains("timeout"),
        "{warnings}"
    );
    assert_eq!(heatplan::verify(&site.path("outbox/2026-01-15-bid-1")).unwrap()[0].steps, 96);
}

#[cfg(unix)]
#[test]
fn a_site_that_cannot_run_at_all_says_so_once() {
    let site = Site::example("alert_command = ['tee', '-a', 'alerts']");
    let settings = site.read("site.toml");
    site.write("site.toml", &format!("{settings}\nbroken = ="));
    (0..2).for_each(|_| drop(site.output("run .", 2)));
    site.write("site.toml", &settings);
    site.write("site.sqlite", &"damaged ".repeat(99));
    site.output("run .", 2);
    let alerts = site.read("alerts");
    assert_eq!(alerts.matches("The site cannot run").count(), 2);
    assert!(alerts.contains("not valid TOML") && alerts.contains("is damaged"), "{alerts}");
}

#[test]
fn a_folder_is_told_what_its_exports_leave_open() {
    let told = "[folder.meter]\nas = 'heat_demand_mw'\nunit = 'kW'\nstamps = 'end'";
    let site = Site::new(&Site::example("").read("plant.toml"), told);
    fs::create_dir(site.path("meter")).unwrap();
    site.write("meter/log.csv", "time,meter\n2026-01-14 01:00,9000\n2026-01-14 02:00,8000\n");
    site.run("2026-01-14T03:00:00");
    site.output("export . --out all", 0);
    assert_eq!(site.table("all/history.csv").numbers("heat_demand_mw").unwrap()[..2], [9.0, 8.0]);
}
