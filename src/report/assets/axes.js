// Ticks, labels and the places of values along an axis.

const HOUR = 3600, DAY = 24 * HOUR;
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const WEEKDAYS = "Sun Mon Tue Wed Thu Fri Sat".split(" ");

const signed = (text) => text.replace("-", "−");

/** A value as a reader wants it: about four digits, and every digit before the point. */
function readable(value) {
  const size = Math.abs(value);
  const maximumFractionDigits = size >= 1000 ? 0 : size >= 100 ? 1 : size >= 1 ? 2 : 3;
  return signed(value.toLocaleString("en-GB", { maximumFractionDigits }));
}

const brief = (value) => (Math.abs(value) >= 1e6 ? readable(value / 1e6) + "M" : readable(value));

/** About `count` round numbers from `low` to `high`, or with `outward` near or past both. */
function roundTicks(low, high, count, outward) {
  if (!(high - low > 1e-9 * Math.abs(high))) {
    const margin = Math.abs(low) / 10;
    [low, high] = [low - margin, low + (margin || 1)];
  }
  const rough = (high - low) / count, power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough * 0.85);
  const first = outward ? Math.floor(low / step + 0.3) : Math.ceil(low / step);
  const last = outward ? Math.ceil(high / step - 0.3) : Math.floor(high / step);
  const size = Math.max(Math.abs(low), Math.abs(high));
  const [divisor, suffix] = size >= 1e6 && step >= 1e3 ? [1e6, "M"] : size >= 1e4 && step >= 100 ? [1e3, "k"] : [1, ""];
  return Array.from({ length: last - first + 1 }, (_, index) => {
    const at = (first + index) * step;
    const digits = (at / divisor).toLocaleString("en-GB", { maximumFractionDigits: 6 });
    return { at, text: at === 0 ? "0" : signed(digits) + suffix };
  });
}

/** Steps side by side: step i covers i to i + 1. Clocks are local, so they are read as UTC. */
function timeAxis({ count, step, runs, label }) {
  const clocks = new Float64Array(count);
  runs.forEach((run, number) => {
    const end = runs[number + 1]?.first ?? count;
    for (let i = run.first; i < end; i++) clocks[i] = run.clock + (i - run.first) * step;
  });
  const gaps = runs.filter((run) => run.gap).map((run) => run.first);
  const date = (i) => new Date(clocks[i] * 1000);
  const day = (i) => `${date(i).getUTCDate()} ${MONTHS[date(i).getUTCMonth()]}`;
  const year = (i) => date(i).getUTCFullYear();
  const time = (i) => date(i).toISOString().slice(11, 16);
  const every = (seconds, offset = 0) => ({
    seconds,
    hits: (i) => (clocks[i] - offset) % seconds === 0,
    text: (i) => (clocks[i] % DAY === 0 ? day(i) : time(i)),
  });
  const months = (number) => ({
    seconds: number * 30 * DAY,
    hits: (i) => clocks[i] % DAY === 0 && date(i).getUTCDate() === 1 && date(i).getUTCMonth() % number === 0,
    text: (i) => (date(i).getUTCMonth() ? MONTHS[date(i).getUTCMonth()] : year(i)),
  });
  const firstMonday = 4 * DAY;
  const units = [
    ...[0.25, 1, 2, 3, 6, 12, 24, 48].map((hours) => every(hours * HOUR)),
    every(7 * DAY, firstMonday), every(14 * DAY, firstMonday), ...[1, 2, 3, 6, 12].map(months),
  ];
  return {
    stepped: true, daily: step >= DAY, count, gaps, extent: [0, count],
    nearest: (at) => Math.min(count - 1, Math.max(0, Math.floor(at))),
    centre: (i) => i + 0.5,
    // A day is named at its middle, so its sum belongs there too.
    endOf: (i) => i + (step < DAY ? 1 : 0.5),
    describe: (i) => `${WEEKDAYS[date(i).getUTCDay()]} ${day(i)} ${year(i)}${step < DAY ? ", " + time(i) : ""}`,
    caption([from, to]) {
      const [first, last] = [from, to - 1].map((i) => `${day(i)} ${year(i)}`);
      return `${label}: ${first === last ? first : `${first} to ${last}`}`;
    },
    ticks([from, to], width) {
      const room = ((to - from) * 52) / width;
      const unit = units.find((unit) => unit.seconds >= Math.max(room, 1) * step) ?? units.at(-1);
      const ticks = [];
      const add = (i, text) => {
        if (ticks.every((tick) => Math.abs(tick.at - i) >= 0.85 * room)) ticks.push({ at: i, text });
      };
      // Each period's first day is named before any other.
      if (gaps.length) [0, ...gaps].filter((i) => i >= from && i < to).forEach((i) => add(i, day(i)));
      for (let i = from; i < to; i++) if (unit.hits(i)) add(i, unit.text(i));
      return ticks.map((tick) => ({ ...tick, at: tick.at + (step < DAY ? 0 : 0.5) }));
    },
  };
}

function numberAxis({ values, log, label }) {
  const places = values.map((value) => (log ? Math.log(value) : value));
  const [low, high] = extentOf([places]);
  const margin = (high - low) * 0.02 || 1;
  return {
    stepped: false, count: values.length, gaps: [], extent: [low - margin, high + margin],
    nearest: (at) => places.reduce((best, place, i) => (Math.abs(place - at) < Math.abs(places[best] - at) ? i : best), 0),
    centre: (i) => places[i],
    describe: (i) => `${label}: ${readable(values[i])}`,
    caption: () => label,
    ticks: ([from, to], width) =>
      log ? values.map((value, i) => ({ at: places[i], text: readable(value) })) : roundTicks(from, to, width / 80),
  };
}

/** The least and the greatest number in some lists, which may have holes. */
function extentOf(lists, from = 0, to = Infinity) {
  let low = Infinity, high = -Infinity;
  for (const list of lists) {
    for (let i = from; i < Math.min(to, list.length); i++) {
      if (!Number.isFinite(list[i])) continue;
      low = Math.min(low, list[i]);
      high = Math.max(high, list[i]);
    }
  }
  return low <= high ? [low, high] : [0, 1];
}
