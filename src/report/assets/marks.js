// Draws one panel as SVG. Names only ever enter the page as text nodes.

const LEFT = 52, RIGHT = 14, INK = "#1c2430", GRID = "#e6e9ed", ZERO = "#8a939f";
const BAND_OPACITY = 0.2;

function shape(parent, tag, attributes = {}, text) {
  const node = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  if (text !== undefined) node.textContent = text;
  return node;
}

const rule = (svg, x1, y1, x2, y2, stroke) => shape(svg, "line", { x1, y1, x2, y2, stroke });
const scale = ([low, high], start, end) => (value) => start + ((value - low) / (high - low)) * (end - start);
const polyline = (points) => points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join("L");
const shortened = (name, letters) => (name.length > letters ? name.slice(0, letters - 1) + "…" : name);

/** Gives each stacked series the `floor` and `top` of its area. */
function stack(panel) {
  const above = [], below = [];
  for (const series of panel.series.filter((series) => series.mark === "stacked")) {
    const downward = series.values.every((value) => value <= 0) && series.values.some((value) => value < 0);
    const pile = (value) => (value < 0 || downward ? below : above);
    series.floor = series.values.map((value, i) => pile(value)[i] ?? 0);
    series.top = series.values.map((value, i) => (pile(value)[i] = series.floor[i] + value));
  }
}

/** Runs of steps, each a few pixels wide, so that a year costs no more to draw than a week. */
function buckets(axis, [from, to], width) {
  if (!axis.stepped) return Array.from({ length: axis.count }, (_, i) => [i, i + 1]);
  const needed = Math.ceil(((to - from) * 1.3) / width);
  // These sizes divide a day, or are whole days, so that the daily rhythm makes no false waves.
  const size = [1, 2, 4, 12, 24, 48].find((size) => size >= needed) ?? 96 * Math.ceil(needed / 96);
  const list = [];
  for (let start = from; start < to; ) {
    const end = Math.min(to, (Math.floor(start / size) + 1) * size);
    list.push([start, end]);
    start = end;
  }
  return list;
}

function means(values, groups) {
  return groups.map(([start, end]) => {
    let sum = 0, count = 0;
    for (let i = start; i < end; i++) if (Number.isFinite(values[i])) (sum += values[i]), count++;
    return sum / count;
  });
}

/** What is drawn of each series: a value for each bucket, and for an area its `floor` as well. */
function condense(panel, groups) {
  return panel.series.map((series) => {
    const [floor, top] = series.mark === "band" ? [series.values, series.upper] : [series.floor, series.top ?? series.values];
    return { series, top: means(top, groups), floor: floor && means(floor, groups) };
  });
}

/** The unbroken stretches of a series, as lists of points. */
function stretches(values, groups, axis, x, y, atEnds) {
  const all = [[]];
  groups.forEach(([start, end], i) => {
    if (!Number.isFinite(values[i])) return all.push([]);
    if (axis.gaps.includes(start) && !axis.daily) all.push([]);
    const places = !axis.stepped ? [axis.centre(start)] : atEnds ? [axis.endOf(end - 1)] : [start, end];
    all.at(-1).push(...places.map((place) => [x(place), y(values[i])]));
  });
  return all.filter((points) => points.length);
}

function drawSeries(svg, { series, top, floor }, atEnds, groups, axis, x, y) {
  const { mark, colour } = series;
  const lines = (values) => stretches(values, groups, axis, x, y, atEnds);
  if (floor) {
    const floors = lines(floor);
    const d = lines(top).map((points, i) => `M${polyline([...points, ...(floors[i] ?? []).reverse()])}Z`).join("");
    return shape(svg, "path", { class: "mark", d, fill: colour, opacity: mark === "band" ? BAND_OPACITY : 0.9 });
  }
  const pen = { class: "mark", fill: "none", stroke: colour, "stroke-linejoin": "round" };
  if (mark !== "dots") {
    const d = lines(top).map((points) => "M" + polyline(points)).join("");
    const weight = groups.length > 200 ? 1.2 : 1.8;
    shape(svg, "path", { ...pen, d, "stroke-width": weight, "stroke-dasharray": series.dashed ? "5 4" : "none" });
  }
  if (mark === "dots" || groups.length === 1 || (!axis.stepped && groups.length <= 12 && !series.dashed)) {
    const dot = ([start, end], i) =>
      Number.isFinite(top[i]) ? `M${polyline([[x((axis.centre(start) + axis.centre(end - 1)) / 2), y(top[i])]])}h0.1` : "";
    shape(svg, "path", { ...pen, d: groups.map(dot).join(""), "stroke-width": groups.length > 100 ? 2.5 : 7, "stroke-linecap": "round" });
  }
}

function drawSwitches(svg, drawn, groups, x, width) {
  drawn.forEach(({ series, top }, row) => {
    const y = 6 + 20 * row;
    shape(svg, "rect", { class: "mark", x: LEFT, y, width: width - LEFT - RIGHT, height: 15, fill: GRID });
    shape(svg, "text", { x: LEFT - 6, y: y + 12, "text-anchor": "end" }, shortened(series.name, 7));
    const box = ([start, end], i) => (top[i] > 0 ? `M${x(start)},${y + 15}v${-15 * top[i]}H${x(end)}V${y + 15}Z` : "");
    shape(svg, "path", { d: groups.map(box).join(""), fill: series.colour });
  });
}

/** Draws a panel over time or numbers. `range` is its vertical extent, `ticks` the shared ones. */
function drawPanel(svg, panel, drawn, range, { axis, view, groups, ticks, width, labelled }) {
  const switches = panel.series[0].mark === "switch";
  const bottom = switches ? 6 + 20 * drawn.length : panel.low ? 110 : Math.min(250, 120 + width / 5);
  const x = scale(view, LEFT, width - RIGHT);
  svg.replaceChildren();
  svg.setAttribute("viewBox", `0 0 ${width} ${bottom + (labelled ? 22 : 7)}`);
  for (const tick of ticks) {
    rule(svg, x(tick.at), 8, x(tick.at), bottom + 4, GRID);
    if (labelled) shape(svg, "text", { x: x(tick.at), y: bottom + 18, "text-anchor": "middle" }, tick.text);
  }
  if (switches) {
    drawSwitches(svg, drawn, groups, x, width);
  } else {
    const levels = roundTicks(...range, panel.low ? 3 : 5, true);
    const y = scale([Math.min(range[0], levels[0].at), Math.max(range[1], levels.at(-1).at)], bottom, 8);
    for (const level of levels) {
      rule(svg, LEFT, y(level.at), width - RIGHT, y(level.at), level.at === 0 ? ZERO : GRID);
      shape(svg, "text", { x: LEFT - 6, y: y(level.at) + 4, "text-anchor": "end" }, level.text);
    }
    // A band around a level is, like the level, reached at each step's end.
    const atEnds = panel.series.some((series) => series.mark === "level");
    for (const one of drawn) {
      drawSeries(svg, one, one.series.mark === "level" || (atEnds && one.series.mark === "band"), groups, axis, x, y);
    }
  }
  for (const gap of axis.gaps.filter((gap) => gap > view[0] && gap < view[1])) {
    rule(svg, x(gap), 2, x(gap), bottom, INK).setAttribute("stroke-dasharray", "2 3");
  }
}

/** Draws horizontal bars, a group for each name. On a narrow page the names stand above them. */
function drawBars(svg, panel, names, width) {
  const longest = Math.max(...names.map((name) => name.length)) * 7.6 + 12;
  const above = longest > width * 0.3, left = above ? 16 : longest;
  const thickness = panel.series.length > 1 ? 15 : 19;
  const pitch = panel.series.length * thickness + (above ? 26 : 10), bottom = 4 + names.length * pitch;
  const [low, high] = extentOf([[0], ...panel.series.flatMap((series) => [series.values, ...(series.whiskers ?? [])])]);
  const room = 12 + 7 * Math.max(brief(low).length, brief(high).length);
  const x = scale([low, high > low ? high : 1], left, width - room);
  svg.replaceChildren();
  svg.setAttribute("viewBox", `0 0 ${width} ${bottom + 20}`);
  for (const tick of roundTicks(low, high, Math.max(2, (width - left - room) / 90))) {
    rule(svg, x(tick.at), 0, x(tick.at), bottom, tick.at === 0 ? ZERO : GRID);
    shape(svg, "text", { x: x(tick.at), y: bottom + 15, "text-anchor": "middle" }, tick.text);
  }
  names.forEach((name, i) => {
    const start = 6 + i * pitch + (above ? 17 : 0);
    const place = above ? { x: 0, y: start - 5 } : { x: left - 10, y: start + pitch / 2 - 1, "text-anchor": "end" };
    shape(svg, "text", { class: "name", ...place }, shortened(name, Math.floor(width / 7)));
    panel.series.forEach((series, row) => {
      const value = series.values[i], y = start + row * thickness, middle = y + thickness / 2 - 1;
      if (!Number.isFinite(value)) return;
      const bar = { x: x(Math.min(0, value)), y, width: Math.max(1, Math.abs(x(value) - x(0))), height: thickness - 2 };
      shape(svg, "rect", { class: "mark", ...bar, fill: series.colour });
      const ends = (series.whiskers ?? []).map((ends) => ends[i]).filter(Number.isFinite);
      if (ends.length === 2) {
        const d = `M${x(ends[0])},${middle - 4}v8m0,-4H${x(ends[1])}m0,-4v8`;
        shape(svg, "path", { d, fill: "none", stroke: INK });
      }
      shape(svg, "text", { x: x(Math.max(0, value, ...ends)) + 5, y: middle + 4 }, brief(value));
    });
  });
}

/** Draws one bar for each name, in parts. A part shows its value if that fits, and always under the pointer. */
function drawStackedBars(svg, panel, names, width) {
  const longest = Math.max(...names.map((name) => name.length)) * 6.9 + 12;
  const above = width < 560, left = above ? 16 : Math.min(longest, width * 0.5);
  const pitch = above ? 38 : 21, bottom = 4 + names.length * pitch;
  const totals = panel.series.at(-1).top, high = extentOf([totals])[1] || 1;
  const x = scale([0, high], left, width - 12 - 7 * brief(high).length);
  svg.replaceChildren();
  svg.setAttribute("viewBox", `0 0 ${width} ${bottom + 20}`);
  for (const tick of roundTicks(0, high, Math.max(2, (width - left) / 100))) {
    rule(svg, x(tick.at), 0, x(tick.at), bottom, tick.at === 0 ? ZERO : GRID);
    shape(svg, "text", { x: x(tick.at), y: bottom + 15, "text-anchor": "middle" }, tick.text);
  }
  names.forEach((name, i) => {
    const y = 4 + i * pitch + (above ? 17 : 0);
    const place = above ? { x: 0, y: y - 4 } : { x: left - 10, y: y + 13, "text-anchor": "end" };
    // Such names often differ only at their ends, so a long one loses its middle.
    const half = Math.ceil((above ? width : left - 12) / 6.9 / 2);
    const label = name.length > 2 * half ? `${name.slice(0, half - 1)}…${name.slice(-half)}` : name;
    shape(shape(svg, "text", { class: "name", ...place }, label), "title", {}, name);
    for (const { name, colour, values, floor, top } of panel.series.filter((series) => series.values[i] > 0)) {
      const part = { x: x(floor[i]), y, width: x(top[i]) - x(floor[i]), height: 17 }, text = brief(values[i]);
      shape(shape(svg, "rect", { class: "mark", ...part, fill: colour }), "title", {}, `${name}: ${text}`);
      if (part.width < 7 * text.length + 6) continue;
      shape(svg, "text", { class: isDark(colour) ? "part on-dark" : "part", x: part.x + part.width / 2, y: y + 13 }, text);
    }
    shape(svg, "text", { x: x(totals[i]) + 5, y: y + 13 }, brief(totals[i]));
  });
}

function isDark(colour) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return 0.3 * red + 0.59 * green + 0.11 * blue < 125;
}
