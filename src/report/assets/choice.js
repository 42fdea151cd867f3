// Draws the two options that the reader has chosen. The address keeps the choice, as in #compare=2,5.

const REFERENCE_COLOUR = "#8a939f", MAIN_COLOUR = "#0072b2";

const sameData = (one, other) => JSON.stringify(one) === JSON.stringify(other);

/** One chart of the reference's and the main option's, or null if their axes cannot be shared. */
function overlaid(pair, labels) {
  const names = pair[1].axis.names && [...new Set([...pair[1].axis.names, ...pair[0].axis.names])];
  if (!names && !sameData(pair[0].axis, pair[1].axis)) return null;
  const panels = new Map([...pair[1].panels, ...pair[0].panels].map((panel) => [panel.label, { ...panel, series: [] }]));
  pair.forEach((chart, role) => {
    for (const { label, series: [own] } of chart.panels) {
      const values = names?.map((name) => own.values[chart.axis.names.indexOf(name)] ?? 0) ?? own.values;
      const { series } = panels.get(label), isRepeat = sameData(series[0]?.values, values);
      if (isRepeat) series.pop();
      series.push({ ...own, values, name: isRepeat ? "the same in both" : labels[role], colour: role ? MAIN_COLOUR : REFERENCE_COLOUR });
    }
  });
  return { title: pair[1].title, axis: { ...pair[1].axis, names }, panels: [...panels.values()] };
}

/** The charts that a place shows for the options `chosen`. */
function chartsFor(place, chosen, labels) {
  const pair = chosen.map((option) => structuredClone(place.options[option]));
  const merged = place.layout === "overlaid" && chosen[0] !== chosen[1] && overlaid(pair, labels);
  if (merged) return [merged];
  const titled = pair.map((chart, role) => ({ ...chart, title: [chart.title, labels[role]].filter(Boolean).join(": ") }));
  return titled.slice(place.layout === "alone" || chosen[0] === chosen[1] ? 1 : 0);
}

function followChoice(lists) {
  const places = [...document.querySelectorAll(".chosen")].map((node) => (
    { node, layout: node.dataset.layout, options: JSON.parse(node.firstElementChild.textContent) }
  ));
  const show = () => {
    const chosen = lists.map((list) => list.selectedIndex), labels = lists.map((list) => list.selectedOptions[0].text);
    for (const part of document.querySelectorAll("[data-option]")) part.hidden = Number(part.dataset.option) !== chosen[1];
    for (const place of places) {
      place.node.replaceChildren();
      const drawable = chartsFor(place, chosen, labels).filter((data) => data.panels.length);
      const peers = drawable.map((data) => new Chart(element(place.node, "figure", "chart"), data));
      const rows = Math.max(...peers.map((chart) => chart.figure.children.length));
      for (const chart of peers) (chart.peers = peers), (chart.figure.style.gridRow = `span ${rows}`);
      if (!peers.length) element(place.node, "p", "", "There is nothing to draw for this choice.");
      charts.push(...peers);
    }
    charts = charts.filter((chart) => chart.figure.isConnected);
    drawForScreen();
  };
  const showAddress = () => {
    location.hash.match(/^#compare=(\d+),(\d+)$/)?.slice(1).forEach((number, role) => {
      if (lists[role].options[number - 1]) lists[role].selectedIndex = number - 1;
    });
    show();
  };
  for (const list of lists) {
    list.onchange = () => {
      show();
      history.replaceState(null, "", `#compare=${lists.map((list) => list.selectedIndex + 1)}`);
    };
  }
  addEventListener("hashchange", showAddress);
  showAddress();
}

if (document.querySelector(".chooser")) followChoice([...document.querySelectorAll(".chooser select")]);
