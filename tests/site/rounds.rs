//! What `run` does, and what it leaves alone.

use std::fs;

use heatplan_site::store::{Kind, Stage};
use serde_json::{Value, json};

use crate::support::{MORNING, QUICK, Site, at, csv, tasks};

const BID: &str = "2026-01-15-bid-1";

#[test]
fn two_runs_at_once_bid_once_and_a_copy_of_the_database_makes_the_same_bid() {
    let site = Site::example("");
    let runs =
        [(); 2].map(|()| site.command(&format!("run . --now {MORNING} --json")).spawn().unwrap());
    let reports = runs.map(|run| {
        serde_json::from_slice::<Value>(&run.wait_with_output().unwrap().stdout).unwrap()
    });
    let done = reports.iter().flat_map(|report| tasks(&report["done"])).collect::<Vec<_>>();
    assert_eq!(done, ["fetch", "fetch", "bid", "release", "replan"]);
    assert_eq!(site.run("2026-01-14T11:55:00")["done"], json!([]));
    assert_eq!(tasks(&site.run("2026-01-14T13:15:00")["done"]), ["clearing", "replan", "schedule"]);
    assert_eq!(site.outbox(), [BID]);

    let copy = Site::new(&site.read("plant.toml").replace("16.0", "9.0"), "");
    site.output(&format!("backup . --out {}", copy.path("site.sqlite").display()), 0);
    assert!(site.output("backup . --out plant.toml", 2).1.contains("would replace"));
    copy.output(&format!("rerun . {BID} --out again"), 0);
    assert_eq!(copy.read("again/bids.csv"), site.read(&format!("outbox/{BID}/bids.csv")));
    assert!(copy.output("rerun . 2026-01-15-bid-2", 2).1.contains("there is no decision"));
}

#[cfg(unix)]
#[test]
fn a_gate_that_has_passed_is_reported_once_and_no_shell_sees_the_message() {
    let site = Site::example("alert_command = ['tee', '-a', '$(touch x); alerts']");
    site.write("plant.toml", &site.read("plant.toml").replace("Example town", "`touch y`"));
    let report: Value =
        serde_json::from_str(&site.output("run . --now 2026-01-14T12:00:00 --json --strict", 3).0)
            .unwrap();
    assert_eq!(
        (tasks(&report["missed"]), tasks(&report["done"])),
        (vec!["missed"], vec!["fetch", "fetch", "replan"])
    );
    assert_eq!(site.run("2026-01-14T12:05:00")["missed"], json!([]));
    let alerts = site.read("$(touch x); alerts");
    assert!(alerts.starts_with("`touch y`") && alerts.contains("closed at 2026-01-14 12:00 CET"));
    assert_eq!((alerts.lines().count(), site.outbox().len()), (1, 0));
    assert!(!site.path("x").exists() && !site.path("y").exists());
}

#[cfg(unix)]
#[test]
fn a_task_that_fails_is_tried_again_and_so_is_its_alert() {
    let site = Site::example("alert_command = ['tee', '-a', 'later/alerts']");
    fs::rename(site.path("inbox/history.csv"), site.path("history.csv")).unwrap();
    let (_, complaint) = site.output(&format!("run . --now {MORNING}"), 1);
    assert!(complaint.contains("no data yet") && complaint.contains("`alert_command` tee failed"));
    fs::create_dir(site.path("later")).unwrap();
    site.output("run . --now 2026-01-14T10:35:00", 1);
    assert_eq!(site.read("later/alerts").matches("The task `bid`").count(), 1);
    fs::rename(site.path("history.csv"), site.path("inbox/history.csv")).unwrap();
    site.run("2026-01-14T10:40:00");
    assert_eq!(site.outbox(), [BID]);
}

#[test]
fn orders_that_a_kill_left_on_their_way_reach_the_outbox_once_and_never_late() {
    let site = Site::example("");
    site.run(MORNING);
    let (store, [hidden, shown]) =
        (site.store(), [".", ""].map(|dot| site.path(&format!("outbox/{dot}{BID}"))));
    let bid = store.latest(Kind::Bid, "2026-01-15".parse().unwrap(), at(MORNING)).unwrap().unwrap();
    let resume = |stage, now| {
        store.set_stage(bid.id, stage).unwrap();
        site.run(now);
        (site.outbox(), store.named(BID).unwrap().unwrap().stage)
    };
    let released = (vec![BID.to_owned()], Stage::Released);
    fs::rename(&shown, &hidden).unwrap();
    fs::write(hidden.join("bids.csv"), "cut sh").unwrap();
    assert_eq!(resume(Stage::Waiting, MORNING), released);
    heatplan::verify(&shown).unwrap();
    fs::rename(&shown, &hidden).unwrap();
    assert_eq!(resume(Stage::Staged, MORNING), released);
    fs::rename(&shown, site.path("picked-up")).unwrap();
    assert_eq!(resume(Stage::Staged, MORNING), (vec![], Stage::Released));
    fs::rename(site.path("picked-up"), &hidden).unwrap();
    assert_eq!(resume(Stage::Staged, "2026-01-14T12:00:00"), (vec![], Stage::Withheld));
}

#[test]
fn a_live_site_leaves_out_the_future_and_one_bad_file_stops_no_other() {
    let site = Site::new(&Site::example("").read("plant.toml"), &format!("[planning]\n{QUICK}"));
    let columns = ["heat_demand_mw", "price_eur_mwh", "temperature_c", "temperature_forecast_c"];
    site.write("inbox/all.csv", &csv(&columns, at("2025-10-01T00:00"), at("2026-01-17T00:00")));
    site.write("inbox/notes.txt", "Remember the ash.");
    site.write(
        "inbox/kroner.csv",
        "time,price_dkk_mwh\n2026-01-01T00:00Z,700\n2026-01-01T01:00Z,710",
    );
    site.write("inbox/half.csv.part", "time,he");
    let warnings = site.run(MORNING)["warnings"].to_string();
    assert!(
        ["notes.txt", "in DKK", "never been measured"].iter().all(|own| warnings.contains(own)),
        "{warnings}"
    );
    assert!(!warnings.contains("half.csv") && site.outbox() == [BID]);
    let (store, days) = (site.store(), heatplan::TimeGrid::new(at("2026-01-14T00:00"), 3600, 72));
    let known = columns.map(|name| {
        let values =
            store.column(name, days, store.as_of(at("2026-02-01T00:00")).unwrap()).unwrap();
        values.iter().filter(|value| value.is_finite()).count()
    });
    assert_eq!(known, [10, 24, 10, 10]);
    let issues = store.forecasts(days.start(), store.as_of(at(MORNING)).unwrap()).unwrap();
    assert_eq!((issues.len(), issues[0].issued, issues[0].values.len()), (1, at(MORNING), 62));
}

#[test]
fn mistakes_in_the_settings_are_named_together() {
    let site = Site::example(
        "replan_every_minute = 60\n[entsoe.spot]\narea = 'a&b'\nurl = 'ftp://127.0.0.1'",
    );
    site.write("plant.toml", &site.read("plant.toml").replace("step_minutes", "# "));
    let (_, message) = site.output("run .", 2);
    for part in [
        "site.toml:3",
        "`replan_every_minutes`?",
        "not a code",
        "names no key",
        "not a plain address",
        "step_minutes",
    ] {
        assert!(message.contains(part), "{part}: {message}");
    }
    site.write("site.toml", "format = 2");
    assert!(site.output("run .", 2).1.contains("format 2 is newer"));
    assert!(site.output("run inbox", 2).1.contains("no site.toml"));
    assert!(Site::example("").output("run . --now 2025-10-26T02:30:00", 2).1.contains("offset"));
}

#[cfg(unix)]
#[test]
fn the_manuals_daily_routine_works_as_typed() {
    let (site, page) = (Site::new("", ""), include_str!("../../docs/daily-routine.md"));
    let script: String =
        page.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    let programs = std::path::Path::new(env!("CARGO_BIN_EXE_heatplan")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let mut shell = assert_cmd::Command::new("sh");
    shell.args(["-ec", &script]).env("PATH", path).current_dir(site.path("")).assert().success();
    assert!(site.path("town/outbox").join(BID).join("bids.csv").exists());
    assert!(site.read("town/all/decisions.csv").contains("2026-01-15-settle-1"));
}
