// Turns each figure's data into panels with legends, a shared zoom and a readout under the pointer.

const FEWEST_STEPS = 6, PRINT_WIDTH = 700;

function element(parent, tag, className = "", text = "") {
  return Object.assign(parent.appendChild(document.createElement(tag)), { className, textContent: text });
}

/** A series' swatch and name. A band is as dark as it looks over the earlier ones of its colour. */
function key(parent, series, panel) {
  const entry = element(parent, "span");
  const { style } = element(entry, "i", `key ${series.mark}${series.dashed ? " dashed" : ""}`);
  style[["line", "level"].includes(series.mark) ? "color" : "background"] = series.colour;
  if (series.mark === "band") {
    const layers = panel.series.filter((other) => other.mark === "band" && other.colour === series.colour);
    style.opacity = 1 - (1 - BAND_OPACITY) ** (1 + layers.indexOf(series));
  }
  entry.append(series.name);
}

class Chart {
  constructor(figure, data = JSON.parse(figure.firstElementChild.textContent)) {
    Object.assign(this, { figure, panels: data.panels, names: data.axis.names, peers: [this] });
    if (data.title) element(figure, "figcaption", "", data.title);
    this.svgs = this.panels.map((panel) => {
      stack(panel);
      const legend = element(figure, "div", "legend");
      element(legend, "b", "", panel.label);
      // What goes into a store and what comes out share one entry.
      const named = new Map(panel.series.map((series) => [series.name + series.colour + series.mark, series]));
      for (const series of named.values()) if (series.name) key(legend, series, panel);
      return shape(figure, "svg", { role: "img", "aria-label": panel.label });
    });
    if (this.names) return;
    this.axis = data.axis.kind === "time" ? timeAxis(data.axis) : numberAxis(data.axis);
    this.view = this.axis.extent;
    const foot = element(figure, "div", "foot");
    this.caption = element(foot, "span");
    this.readout = Object.assign(element(figure, "div", "readout"), { hidden: true });
    this.zoomable = this.axis.stepped && this.axis.count * data.axis.step > 25 * HOUR && this.axis.count > 31;
    if (this.zoomable) this.addButtons(element(foot, "span", "zoom", "Drag across the chart to zoom "));
    this.svgs.forEach((svg) => this.listen(svg));
  }

  /** Works out what is in view; `draw` follows once the chart's peers have done the same. */
  measure(width) {
    this.width = Math.max(240, width);
    if (this.names) return;
    this.groups = buckets(this.axis, this.view, this.width - LEFT - RIGHT);
    this.drawn = this.panels.map((panel) => condense(panel, this.groups));
  }

  draw() {
    const { axis, view, groups, width } = this;
    if (this.names) {
      const drawer = (panel) => (panel.series[0].mark === "stacked" ? drawStackedBars : drawBars);
      return this.panels.forEach((panel, i) => drawer(panel)(this.svgs[i], panel, this.names, width));
    }
    const ticks = axis.ticks(view, width - LEFT - RIGHT);
    this.panels.forEach((panel, i) => {
      const alike = this.peers.filter((peer) => peer.drawn && peer.panels[i]?.label === panel.label);
      const lists = alike.flatMap((peer) => peer.drawn[i]).flatMap((one) => [one.top, one.floor ?? []]);
      const range = extentOf(panel.low ? [[0], ...lists] : lists);
      const labelled = i === this.panels.length - 1 || !panel.low;
      drawPanel(this.svgs[i], panel, this.drawn[i], range, { axis, view, groups, ticks, width, labelled });
    });
    const size = Math.max(...groups.slice(0, 2).map(([start, end]) => end - start));
    this.caption.textContent = axis.caption(view) + (size > 1 ? `, in means of ${size} steps` : "");
  }

  /** Shows `span` steps from `from`, as far as there are any. */
  show(from, span) {
    span = Math.min(this.axis.count, Math.max(FEWEST_STEPS, Math.round(span)));
    from = Math.min(this.axis.count - span, Math.max(0, Math.round(from)));
    this.view = [from, from + span];
    this.measure(this.width);
    this.draw();
  }

  zoom(factor, about = (this.view[0] + this.view[1]) / 2) {
    const [from, to] = this.view;
    this.show(about - (about - from) * factor, (to - from) * factor);
  }

  addButtons(parent) {
    const pan = (direction) => {
      const [from, to] = this.view;
      this.show(from + (direction * (to - from)) / 2, to - from);
    };
    const actions = [
      ["←", "Earlier", () => pan(-1)], ["→", "Later", () => pan(1)],
      ["+", "Zoom in", () => this.zoom(0.5)], ["−", "Zoom out", () => this.zoom(2)],
      ["All", "Show everything", () => this.show(0, Infinity)],
    ];
    for (const [text, title, onclick] of actions) {
      Object.assign(element(parent, "button", "", text), { title, ariaLabel: title, onclick });
    }
  }

  listen(svg) {
    const place = (event) => {
      const pixel = event.clientX - svg.getBoundingClientRect().left;
      return scale([LEFT, this.width - RIGHT], ...this.view)(Math.min(this.width - RIGHT - 0.01, Math.max(LEFT, pixel)));
    };
    let start = null;
    svg.onpointerdown = (event) => {
      if (this.zoomable && event.button === 0) start = { at: place(event), pixel: event.clientX };
      svg.setPointerCapture(event.pointerId);
      this.point(place(event), null, event);
    };
    svg.onpointermove = (event) => this.point(place(event), start?.at, event);
    svg.onpointerup = (event) => {
      if (start && Math.abs(event.clientX - start.pixel) > 8) {
        this.show(Math.min(start.at, place(event)), Math.abs(start.at - place(event)));
      }
      start = null;
    };
    svg.onpointerleave = svg.onpointercancel = () => {
      start = null;
      this.clearPointer();
    };
    if (!this.zoomable) return;
    svg.ondblclick = () => this.show(0, Infinity);
    svg.onwheel = (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoom(event.deltaY > 0 ? 1.25 : 0.8, place(event));
    };
  }

  clearPointer() {
    this.figure.querySelectorAll(".pointer").forEach((node) => node.remove());
    this.readout.hidden = true;
  }

  /** Marks the place `at`, or the stretch dragged over since `start`, and lists the values there. */
  point(at, start, event) {
    this.clearPointer();
    const index = this.axis.nearest(at), x = scale(this.view, LEFT, this.width - RIGHT);
    const ends = [start ?? this.axis.centre(index), start == null ? this.axis.centre(index) : at].map(x);
    const mark = { class: "pointer", x: Math.min(...ends), width: Math.abs(ends[1] - ends[0]) + 1, height: "100%" };
    this.svgs.forEach((svg) => shape(svg, "rect", { ...mark, fill: INK, opacity: 0.25 }));
    this.readout.replaceChildren();
    element(this.readout, "b", "", this.axis.describe(index));
    for (const panel of this.panels) {
      element(this.readout, "div", "", panel.label).style.color = "var(--soft)";
      for (const series of panel.series.filter((series) => Number.isFinite(series.values[index]))) {
        const row = element(this.readout, "div");
        const values = [series.values[index], series.upper?.[index]].filter(Number.isFinite);
        element(row, "span", "value", series.mark === "switch" ? (values[0] ? "on" : "off") : values.map(readable).join(" to "));
        key(row, series, panel);
      }
    }
    this.readout.hidden = false;
    const pixel = event.clientX - this.figure.getBoundingClientRect().left;
    const left = pixel > this.width / 2 ? pixel - this.readout.offsetWidth - 16 : pixel + 16;
    Object.assign(this.readout.style, { left: `${Math.max(0, left)}px`, top: "30px" });
  }
}

let charts = [...document.querySelectorAll("figure.chart")].map((figure) => new Chart(figure));
for (const chart of charts.filter((chart) => chart.figure.parentNode.matches(".abreast"))) {
  chart.peers = charts.filter((other) => other.figure.parentNode === chart.figure.parentNode);
}

function drawAll(widthOf) {
  charts.forEach((chart) => chart.measure(widthOf(chart)));
  charts.forEach((chart) => chart.draw());
}

const drawForScreen = () => drawAll((chart) => chart.figure.clientWidth);
drawForScreen();
addEventListener("resize", drawForScreen);
addEventListener("afterprint", drawForScreen);
addEventListener("beforeprint", () => drawAll((chart) => PRINT_WIDTH / Math.min(2, chart.peers.length)));
