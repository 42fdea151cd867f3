//! The forms.

use super::{
    html::{card, escape, folded, hint},
    posts::{LONGEST_NAME, LONGEST_NOTE},
    room::Room,
};

/// A trip is first taken to last this long.
const USUAL_TRIP_MINUTES: i64 = 4 * 60;

impl Room<'_> {
    /// `fields` is HTML. The page's script fills in the operator's name.
    pub fn form(&self, action: &str, fields: &str, button: &str) -> String {
        format!(
            "<form method=\"post\" action=\"{action}\">{fields}<input type=\"hidden\" name=\"who\">\
             <button>{}</button></form>",
            escape(button)
        )
    }

    pub fn operator(&self) -> String {
        match &self.call.user {
            Some(name) => format!("<span class=\"who\">{}</span>", escape(name)),
            None => format!(
                "<label class=\"who\">Your name <input id=\"who\" maxlength=\"{LONGEST_NAME}\"></label>"
            ),
        }
    }

    /// What was typed into a form at `action` that was refused.
    fn typed(&self, action: &str, name: &str) -> Option<&str> {
        (self.call.path == action).then(|| self.call.form.get(name).map_or("", String::as_str))
    }

    fn input(&self, action: &str, (label, name): (&str, &str), kind: &str, usual: &str) -> String {
        let [label, name, value] =
            [label, name, self.typed(action, name).unwrap_or(usual)].map(escape);
        format!(
            "<label><span>{label}</span><input name=\"{name}\" {kind} value=\"{value}\"></label>"
        )
    }

    fn time_and_note(&self, action: &str, label: &str) -> String {
        let note = format!("maxlength=\"{LONGEST_NOTE}\" autocomplete=\"off\"");
        self.input(action, (label, "time"), "type=\"datetime-local\"", "")
            + &self.input(action, ("Note", "note"), &note, "")
    }

    pub fn controls(&self) -> String {
        let replan = hint(
            "A new schedule from now on, under what was sold. Bids whose gate is open follow what you entered.",
        );
        [
            self.trip(),
            self.state_form(),
            card("replan", "Replan", &(replan + &self.form("/replan", "", "Replan"))),
        ]
        .concat()
    }

    fn trip(&self) -> String {
        let (units, chosen) = (self.site.plant().units(), self.typed("/trip", "unit"));
        let option = |unit: &crate::Unit| {
            let (name, mark) =
                (escape(&unit.name), if chosen == Some(&unit.name) { " selected" } else { "" });
            format!("<option value=\"{name}\"{mark}>{name}</option>")
        };
        let options: String = units.iter().map(option).collect();
        let back = self.site.step_of(heatplan_site::later(self.site.now, USUAL_TRIP_MINUTES));
        let fields = [
            format!(
                "<label><span>Unit</span><select name=\"unit\" required><option value=\"\">Choose…</option>{options}</select></label>"
            ),
            self.input(
                "/trip",
                ("Out until", "until"),
                "type=\"datetime-local\" required",
                &self.clock(back, "%FT%H:%M"),
            ),
            self.time_and_note("/trip", "Since, if not now"),
        ];
        let mut body = self.unfolding(
            "/trip",
            "Enter a trip",
            &self.form("/trip", &fields.concat(), "Save the trip"),
        );
        for (unit, _) in
            units.iter().zip(&self.state.units).filter(|(_, now)| now.out_until.is_some())
        {
            let name = escape(&unit.name);
            let fields = format!(
                "<input type=\"hidden\" name=\"unit\" value=\"{name}\"><input type=\"hidden\" name=\"back\">"
            );
            body += &self.form("/trip", &fields, &format!("Put {} back in service", unit.name));
        }
        card("trip", "Trips", &body)
    }

    fn state_form(&self) -> String {
        let (plant, number) = (self.site.plant(), "type=\"number\" step=\"any\" required");
        let mut fields = hint("These are the schedule's values. Correct them to your readings.");
        for (store, level) in plant.stores().iter().zip(&self.state.levels_mwh) {
            let names = (&*format!("{}, MWh", store.name), &*format!("level_mwh.{}", store.name));
            fields += &self.input("/state", names, number, &format!("{level:.1}"));
        }
        for (unit, now) in plant.units().iter().zip(&self.state.units) {
            let names = (&*format!("{}, MW", unit.name), &*format!("heat_mw.{}", unit.name));
            fields += &self.input("/state", names, number, &format!("{:.1}", now.heat_mw));
            if unit.commitment.is_some() {
                let name = format!("on.{}", unit.name);
                let is_on = self.typed("/state", &name).map_or(now.on, |text| !text.is_empty());
                fields += &format!(
                    "<label><span>{} is on</span><input type=\"checkbox\" name=\"{}\"{}></label>",
                    escape(&unit.name),
                    escape(&name),
                    if is_on { " checked" } else { "" }
                );
            }
        }
        fields += &self.time_and_note("/state", "Read at, if not now");
        let form = self.form("/state", &fields, "Save the state");
        card("state", "The plant's state", &self.unfolding("/state", "Enter readings", &form))
    }

    /// A form that is out of the way until it is wanted, or was refused.
    fn unfolding(&self, action: &str, label: &str, form: &str) -> String {
        let open = if self.call.path == action {
            "<details open class=\"entry\""
        } else {
            "<details class=\"entry\""
        };
        folded(&format!("enter-{}", &action[1..]), label, form).replacen("<details", open, 1)
    }
}
