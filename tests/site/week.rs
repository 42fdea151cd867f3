//! Eight days of a live site over a clock change, with every kind of fault.

use std::{
    fs,
    os::unix::process::ExitStatusExt,
    sync::{Arc, Mutex},
};

use heatplan::{History, TimeGrid};
use jiff::civil::Date;
use serde_json::{Value, json};

use crate::{
    mock::Mock,
    support::{Site, at, csv, tasks},
    world::{Fault, World, answer},
};

const PLANT: &str = "format = 1
currency = 'EUR'
timezone = 'Europe/Copenhagen'
heat = { unserved_cost = 1000, surplus_cost = 10 }
market = { imbalance_cost = 30, step_minutes = 60 }
fuel.gas.price = 45
heat_pump.air = { heat_max_mw = 16, cop = { column = 'temperature_c', curve = [[-5, 2], [22, 4]] } }
boiler.gas = { fuel = 'gas', heat_max_mw = 40, efficiency = 0.95 }
storage.tank = { capacity_mwh = 100, charge_max_mw = 20, discharge_max_mw = 20 }
reserve.mfrr_up = { units = ['air'], max_mw = 3, endurance_h = 1, backup = ['gas'] }";
const HEAT: &str = "heat_demand_mw";
const PRICE: &str = "price_eur_mwh";

struct Week {
    site: Site,
    mock: Mock,
    world: Arc<Mutex<World>>,
}

impl Week {
    fn new() -> Self {
        let world = Arc::new(Mutex::new(World::default()));
        let seen = Arc::clone(&world);
        let mock = Mock::start(move |call| answer(&seen.lock().unwrap(), call));
        let service = format!("url = '{}'\nhistory_days = 30", mock.url);
        let settings = format!(
            "alert_command = ['tee', '-a', 'alerts.txt']\nreplan_every_minutes = 1440
            [planning]\nscenarios = 3\nlook_ahead_h = 12
            [energinet.spot]\narea = 'DK1'\n{service}
            [energinet.capacity]\ndataset = 'mFRRCapacityMarket'\narea = 'DK1'\n{service}
            column = 'UpPriceEUR'\nas = 'mfrr_up_capacity_eur_mw_h'
            [open_meteo.weather]\nlatitude = 55.7\nlongitude = 9.1\n{service}"
        );
        Self { site: Site::new(PLANT, &settings), mock, world }
    }

    /// Moves the world on, and exports the meter, which reads zero for a night and a morning.
    fn reach(&self, now: &str, fault: Fault) {
        *self.world.lock().unwrap() = World { now: at(now), fault };
        let dead = at("2025-10-26T20:00")..at("2025-10-27T12:00");
        let row = |row: &str| match row.split_once(',').and_then(|(time, _)| time.parse().ok()) {
            Some(time) if dead.contains(&time) => format!("{time},0\n"),
            _ => format!("{row}\n"),
        };
        self.site.write(
            "inbox/meter.csv",
            &csv(&[HEAT], at("2025-09-22T00:00"), at(now)).lines().map(row).collect::<String>(),
        );
    }

    /// Runs twice, and the second time nothing may be due.
    fn run(&self, now: &str, fault: Fault) -> Value {
        self.reach(now, fault);
        let report = self.site.run(now);
        assert_eq!(self.site.run(now)["done"], json!([]), "{now}");
        report
    }

    /// Kills a run as soon as `is_writing`. Returns whether it had not ended by then.
    fn kill(&self, now: &str, is_writing: impl Fn() -> bool) -> bool {
        self.reach(now, Fault::None);
        let mut run = self.site.command(&format!("run . --now {now}")).spawn().unwrap();
        while !is_writing() && run.try_wait().unwrap().is_none() {
            std::thread::sleep(std::time::Duration::from_micros(200));
        }
        run.kill().unwrap();
        run.wait().unwrap().signal().is_some()
    }

    fn state(&self, time: &str, more: &str) {
        self.site.write(
            "inbox/state.toml",
            &format!("format = 1\ntime = {time}:00\nstorage.tank.level_mwh = 50\n{more}"),
        );
    }

    fn day(&self, day: Date) {
        let (site, time) = (&self.site, |clock: &str| format!("{day}T{clock}"));
        self.state(&time("07:00"), "");
        self.run(&time("07:20"), Fault::None);
        match day.day() {
            24 => {
                let report = self.run(&time("10:20"), Fault::Down);
                assert_eq!(tasks(&report["done"]), ["fetch", "bid", "release"]);
            }
            27 => {
                _ = self.kill(&time("10:20"), || {
                    site.outbox().iter().any(|name| name.contains("10-28-bid"))
                })
            }
            _ => {}
        }
        self.run(&time("10:25"), if day.day() == 24 { Fault::Down } else { Fault::None });
        let has_cleared =
            |now: &str, fault| tasks(&self.run(&time(now), fault)["done"]).contains(&"clearing");
        match day.day() {
            22 => {
                assert!(!has_cleared("13:00", Fault::TooMany));
                self.mock.calls();
                assert!(!has_cleared("13:20", Fault::None));
                assert!(self.mock.calls().iter().all(|call| !call.path.ends_with("rices")));
            }
            23 => assert!(!has_cleared("13:00", Fault::Empty)),
            24 => assert!(!has_cleared("12:30", Fault::Down)),
            28 => {
                // Too large for SQLite's cache, so the log on the disk grows before the commit.
                let mut old = History::new("", TimeGrid::new(at("2019-01-01T00:00"), 900, 50_000));
                ["old_a", "old_b"]
                    .into_iter()
                    .for_each(|name| old.set_column(name, vec![0.25; 50_000]));
                site.write("inbox/old.csv", &old.to_csv());
                let is_writing = || {
                    fs::metadata(site.path("site.sqlite-wal")).is_ok_and(|own| own.len() > 200_000)
                };
                assert!(self.kill(&time("13:30"), is_writing));
                self.state(&time("13:30"), "unit.air.out_until = 2025-10-29T06:00:00");
            }
            _ => {}
        }
        assert!(has_cleared("13:35", Fault::None), "{day}");
    }
}

#[test]
fn every_gate_gets_valid_orders_and_nothing_is_lost_or_done_twice() {
    let (week, first) = (Week::new(), Date::constant(2025, 10, 22));
    let days: Vec<Date> = first.series(jiff::Span::new().days(1)).take(9).collect();
    days[..8].iter().for_each(|day| week.day(*day));
    let site = &week.site;

    let expected =
        days[1..].iter().flat_map(|day| [format!("{day}-bid-1"), format!("{day}-offer-1")]);
    assert_eq!(site.outbox(), Vec::from_iter(expected));
    for day in &days[1..] {
        assert_eq!(
            heatplan::verify(&site.path(&format!("outbox/{day}-bid-1"))).unwrap()[0].steps,
            if day.day() == 26 { 25 } else { 24 }
        );
        let offers = site.orders(&format!("{day}-offer-1")).tables()["offers"].clone();
        let volumes = offers.numbers("volume_mw").unwrap();
        assert!(
            !volumes.is_empty() && volumes.iter().all(|mw| [1.0, 2.0, 3.0].contains(mw)),
            "{day}"
        );
    }
    let warns = |orders: &str, code: &str| {
        site.orders(orders).summary()["warning_details"].to_string().contains(code)
    };
    assert!(
        warns("2025-10-25-bid-1", "source_down") && warns("2025-10-25-bid-1", "awards_missing")
    );
    assert!(warns("2025-10-28-bid-1", "reading_dead"));
    assert!(!warns("2025-10-26-bid-1", "source_down"));
    let blind = site.table("outbox/2025-10-28-bid-1/schedule.csv");
    assert!(blind.numbers(HEAT).unwrap().iter().all(|mw| *mw > 4.0));

    site.output("export . --out all", 0);
    let (log, made) = (site.table("all/log.csv"), site.read("all/decisions.csv"));
    let count = |task: &str| log.texts("task").unwrap().iter().filter(|own| *own == task).count();
    let counts =
        ["offer", "awards", "bid", "release", "clearing", "settle", "missed", "failed", "refused"]
            .map(count);
    assert_eq!(counts, [8, 8, 8, 16, 9, 7, 0, 0, 0], "{made}");
    let revised = site.table("all/decisions/2025-10-25-clearing-2/cleared.csv");
    assert_eq!(revised.numbers(PRICE).unwrap()[18], -5.0);
    assert_eq!(
        site.table("all/decisions/2025-10-25-settle-1/dispatch.csv").numbers(PRICE),
        revised.numbers(PRICE)
    );
    let after_trip = site.table("all/decisions/2025-10-28-replan-2/schedule.csv");
    assert_eq!(after_trip.numbers("air.heat_mw").unwrap(), [0.0; 11]);
    let next_day = site.table("all/decisions/2025-10-29-schedule-1/schedule.csv");
    assert_eq!(next_day.numbers("air.heat_mw").unwrap()[..6], [0.0; 6]);

    let history = heatplan::read_history(&[site.path("all/history.csv")], None).unwrap();
    for name in [HEAT, PRICE, "temperature_c", "mfrr_up_capacity_eur_mw_h"] {
        history.complete(name, at("2025-09-23T00:00"), at("2025-10-29T13:00")).unwrap();
    }
    let old = history.column("old_b").unwrap().iter().filter(|own| own.is_finite()).count();
    assert_eq!(old, 50_000 / 4);
    let alerts = site.read("alerts.txt");
    assert_eq!(alerts.matches("2025-10-25-bid-1 is in doubt").count(), 1, "{alerts}");
    assert_eq!(
        alerts.matches(": energinet.spot has been down since 2025-10-24").count(),
        1,
        "{alerts}"
    );
    // Each was made before a revision or a recovery that the database has by now.
    for name in [
        "2025-10-25-offer-1",
        "2025-10-25-bid-1",
        "2025-10-25-schedule-1",
        "2025-10-28-replan-2",
        "2025-10-26-settle-1",
    ] {
        assert!(
            site.output(&format!("rerun . {name}"), 0).0.contains("Every file is as it was"),
            "{name}"
        );
    }
}
