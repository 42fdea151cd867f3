//! Synthetic files with the headers of Energinet's reserve and imbalance data sets.

use crate::{assert_refused, read, try_import};

const CAPACITY: &str = r#"{"dataset":"NAME","records":[{"TimeUTC":"2025-01-13T00:00:00","TimeDK":"2025-01-13T01:00:00","PriceArea":"DK1",
    "UpDemandMW":null,"UpProcuredMW":100,"UpPriceEUR":2,"UpPriceDKK":15,"DownDemandMW":9,"DownProcuredMW":50,"DownPriceEUR":4,"DownPriceDKK":30}]}"#;
const IMBALANCE: &str = "TimeUTC;TimeDK;PriceArea;SatisfiedDemand;ImbalancePriceEUR;ImbalancePriceDKK;SpotPriceEUR;aFRRDownMW;aFRRVWADownEUR;mFRRMarginalPriceUpEUR;mFRRMarginalPriceUpDKK\n\
    2025-01-13 00:00:00;2025-01-13 01:00:00;DK1;-3;10,5;78,3;20;-7;8;30;223,8\n";
const ACTIVATION: &str = "TimeUTC;PriceArea;mFRRSAUpReqMW;mFRRSAUpEUR;mFRRDAUpEUR;TotalmFRRUpMW;mFRRLocalUpMW\n\
    2025-01-13 00:00:00;DK1;40;28;30;40;25\n2025-01-13 01:00:00;DK1;;29;;0;\n";

#[test]
fn capacity_takes_its_product_from_the_data_set() {
    for (name, product) in [("mFRRCapacityMarket", "mfrr"), ("AfrrReservesNordic", "afrr")] {
        let header = "time,P_down_capacity_eur_mw_h,P_down_procured_mw,P_up_capacity_eur_mw_h,P_up_procured_mw".replace('P', product);
        assert_eq!(
            read(CAPACITY.replace("NAME", name), &[]).to_csv(),
            header + "\n2025-01-13T00:00:00Z,4,50,2,100\n"
        );
    }
    for name in ["", "MfrrCapacityMarketExtra"] {
        assert_refused(
            &[CAPACITY.replace("NAME", name)],
            &[],
            &["which reserve", "--as mfrr_up_capacity_eur_mw_h"],
        );
    }
    let in_kroner = read(CAPACITY, &[("as", "afrr_up_capacity_dkk_mw_h")]);
    assert_eq!(in_kroner.column("afrr_up_capacity_dkk_mw_h").unwrap(), [15.0]);
}

#[test]
fn imbalances_and_activations_join_with_no_options() {
    let imported = try_import(&[ACTIVATION, IMBALANCE], &[]).unwrap();
    let expected = "time,price_eur_mwh,afrr_down_activated_mw,afrr_down_energy_eur_mwh,imbalance_price_eur_mwh,mfrr_up_activated_mw,mfrr_up_energy_eur_mwh\n\
        2025-01-13T00:00:00Z,20,7,8,10.5,25,30\n2025-01-13T01:00:00Z,,,,,0,29\n";
    assert_eq!((imported.history.to_csv().as_str(), imported.warnings.len()), (expected, 0));
}
